import type { Node } from "@vscode/tree-sitter-wasm";
import { type Atom, type Hole, holesOf, textOf, withLf } from "./atoms";
import { indentStep, joinRows, literalsOf, writeConcatenation, writeElements } from "./concatenation";
import { editArray } from "./editing/in-array";
import { editConcatenation } from "./editing/in-concatenation";
import { type EditContext, editLiteral } from "./editing/in-literal";
import { formattingIn, percentTemplate } from "./formatters";
import { partsOf, type SourceLanguage, type StringCall, spanOf } from "./language";
import { indentAt } from "./layout";
import { quoted, type Span, type StringExpression } from "./literal";
import { nameOf } from "./names";
import { type ConcatPieces, piecesOf, unparenthesized } from "./pieces";
import { chained, type Trim } from "./trimming";

export interface FoundExpression {
  /** The outermost node of the expression, calls such as `dedent` included. It is invalid once its tree is freed. */
  node: Node;
  expression: StringExpression;
}

/** A string expression without the trimming calls around it. */
interface UntrimmedString extends Span, ConcatPieces {
  atoms: readonly Atom[];
  rewrites(text: string, holes: readonly Hole[]): string[];
  /** The source, edited so that `atoms`, which are those left by the trimming calls, become `text`. */
  edit(context: EditContext, atoms: readonly Atom[], text: string): string | undefined;
}

/** Matches part of the name of every call that any language's `calls` reads. */
const TRIMS = /[tT]rim|strip|dent|join|cleandoc|chomp/;

/** The string expressions of a parsed file in source order, or only those that touch a span. */
export function stringExpressions(
  root: Node,
  source: string,
  language: SourceLanguage,
  near?: Span,
): FoundExpression[] {
  const { literals, concat, adjacent, calls } = language;
  const formatting = formattingIn(source, language.formatters ?? []);
  const types = [...new Set([...literals, concat?.type, adjacent, calls?.type])].filter((type) => type !== undefined);
  const taken = new Set<number>();
  const found: FoundExpression[] = [];
  const openers = /["'`%]|<</g;
  let opener = -1;
  for (const node of root.descendantsOfType(types)) {
    if (!node || taken.has(node.id) || (near && node.startIndex > near.end)) continue;
    // Most calls and `+` expressions hold no literal at all, and searching the source shows that faster than the tree
    // does.
    if (opener < node.startIndex) {
      openers.lastIndex = node.startIndex;
      opener = openers.exec(source)?.index ?? source.length;
    }
    const { endIndex } = node;
    if (opener >= endIndex) continue;
    // A heredoc's body lies past the end of its node.
    if (near && endIndex < near.start && !node.type.startsWith("heredoc")) continue;
    const read = readExpression(node, source, language);
    if (!read) continue;
    const { core, trims, ids } = read;
    for (const id of ids) taken.add(id);
    const span = { start: node.startIndex, end: Math.max(endIndex, core.end) };
    const format = formatting(span, () => nameOf(node, language));
    const filled = format?.kind === "percent" ? [percentTemplate(format.values)] : [];
    const { atoms, pad, inset } = chained([...trims, ...filled])(core.atoms);
    const own = literalsOf(core.pieces);
    const holes = holesOf(atoms);
    const interpolates = holes.length > 0 || own.some((literal) => literal.interpolates);
    const rewrites = (text: string): string[] => {
      const [head, tail] = [withLf(source.slice(span.start, core.start)), withLf(source.slice(core.end, span.end))];
      const kept = core.rewrites(pad(text), holes).map((code) => head + code + tail);
      if (!head && !tail) return kept;
      // A text that the calls would alter, such as one that starts with a blank, is written without them.
      const bare = core.rewrites(chained(filled)([]).pad(text), holes);
      return [...kept, ...bare.map((code) => (core.pieces.length > 1 ? `(${code})` : code))];
    };
    const edit: StringExpression["edit"] = (text, cautious) => {
      const code = core.edit({ source, holes, inset, cautious }, atoms, text);
      return code && source.slice(span.start, core.start) + code + source.slice(core.end, span.end);
    };
    const template = format?.kind === "braces" && holes.length === 0 ? "format" : interpolates ? "language" : "unknown";
    found.push({
      node,
      expression: { start: span.start, end: span.end, atoms, literals: own, template, rewrites, edit, inset },
    });
  }
  return found;
}

function readExpression(
  outer: Node,
  source: string,
  language: SourceLanguage,
): { core: UntrimmedString; trims: Trim[]; ids: number[] } | undefined {
  const node = unparenthesized(outer);
  const { type } = node;
  const { calls } = language;
  // Few calls trim or join, and searching their source shows that faster than their tree does.
  const call =
    type === calls?.type && TRIMS.test(source.slice(node.startIndex, node.endIndex)) ? calls.read(node) : undefined;
  if (call?.kind === "trim") {
    const inner = readExpression(call.subject, source, language);
    if (!inner || inner.core.pieces[0]?.literal?.alone) return undefined;
    return { core: inner.core, trims: [...inner.trims, call.trim], ids: [...inner.ids, node.id] };
  }
  const core = call ? joinedCore(node, call, source, language) : plainCore(node, type, source, language);
  if (!core?.pieces.some((piece) => piece.literal)) return undefined;
  const implied = language.implied?.(node, source);
  return { core, trims: implied ? [implied] : [], ids: core.read };
}

function plainCore(node: Node, type: string, source: string, language: SourceLanguage): UntrimmedString | undefined {
  const { concat } = language;
  if (language.literals.includes(type)) {
    const literal = language.literal(node, source);
    if (!literal) return undefined;
    const { start, end, atoms, quotings } = literal;
    const pieces = [{ start, end, atoms, literal }];
    return {
      start,
      end,
      pieces,
      read: [node.id],
      atoms,
      rewrites: (text) => quoted(text, quotings),
      edit: (context, kept, text) => editLiteral(context, literal, kept, text),
    };
  }
  if (!concat || (type !== concat.type && type !== language.adjacent)) return undefined;
  const { pieces, read } = piecesOf(node, source, language);
  if (pieces.length === 1) return undefined;
  const confined = concat.confined?.(node) ?? false;
  const { start, end } = spanOf(node);
  return {
    start,
    end,
    pieces,
    read,
    atoms: pieces.flatMap((piece) => piece.atoms),
    rewrites: (text, holes) => [writeConcatenation(text, { source, pieces, holes, concat }, confined)],
    edit: (context, atoms, text) => {
      const code = editConcatenation({ ...context, concat }, pieces, atoms, text);
      return code && source.slice(start, pieces[0]?.start) + code + source.slice(pieces.at(-1)?.end, end);
    },
  };
}

function joinedCore(
  node: Node,
  call: StringCall & { kind: "join" },
  source: string,
  language: SourceLanguage,
): UntrimmedString | undefined {
  const { concat } = language;
  const elements = partsOf(call.array);
  const glue = piecesOf(call.separator, source, language);
  const glueAtoms = glue.pieces.flatMap((piece) => piece.atoms);
  const separator = textOf(glueAtoms);
  // Any other separator makes a list, not prose. A spread has no known number of lines.
  if (!concat || !/^(\n*| )$/.test(separator) || elements.some(({ type }) => /spread|splat/.test(type)))
    return undefined;
  const rows = elements.map((element) => ({ ...spanOf(element), ...piecesOf(element, source, language) }));
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last) return undefined;
  const pieces = rows.flatMap((row) => row.pieces);
  const span = spanOf(node);
  const array = spanOf(call.array);
  return {
    ...span,
    pieces,
    read: [node.id, ...glue.read, ...rows.flatMap((row) => row.read)],
    atoms: rows.flatMap((row) => [
      ...(row === first ? [] : glueAtoms.map(({ text }) => ({ text, start: row.start, end: row.start }))),
      ...row.pieces.flatMap((piece) => piece.atoms),
    ]),
    edit: (context, atoms, text) =>
      editArray({ ...context, concat }, { ...span, elements: rows, separator }, atoms, text),
    rewrites: (text, holes) => {
      const concatenation = { source, pieces, holes, concat };
      const lines = writeElements(text, separator, concatenation);
      const code = (from: number, to: number): string => withLf(source.slice(from, to));
      if (code(array.start, last.start).includes("\n")) {
        const indent = indentAt(source, last.start);
        const body = joinRows(lines, () => `,\n${indent}`, indent, concatenation);
        return [code(span.start, first.start) + body + code(last.end, span.end)];
      }
      const outer = indentAt(source, array.start);
      const body = lines.map((line) => `${outer}${indentStep(source)}${line},\n`).join("");
      return [`${code(span.start, array.start + 1)}\n${body}${outer}${code(array.end - 1, span.end)}`];
    },
  };
}
