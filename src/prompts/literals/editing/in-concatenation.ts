import { type Atom, holesOf } from "../atoms";
import { COMMENT, isMultiline, literalsOf, termsOf, widthOf } from "../concatenation";
import type { ConcatSyntax } from "../language";
import { withLineEnds, wrapRows } from "../layout";
import type { Literal, Span } from "../literal";
import { markedHoles, markedText, unmarked } from "../marks";
import type { ConcatPiece } from "../pieces";
import { distributeText, type TextSegment } from "./distribute";
import { type EditContext, editLiteral } from "./in-literal";
import { gapsOf, joinTerms, restOfLine, rowConnector, type WrittenTerm } from "./joints";

/** A piece may outgrow the widest by this many characters before it is wrapped, so that a longer word splits no line. */
export const SLACK = 30;
const SENTENCE = /\S \S.*[.!?:。]["')]?\s*$|^\s*\p{Lu}.*[.!?]\s*$/u;
/** Matches after each run of line breaks that has text on both sides. */
const LINE_STARTS = /(?!\n)(?<=[^\n]\n+)(?![ \t]+$)/;

export interface ConcatContext extends EditContext {
  concat: ConcatSyntax;
}

/** The source of a concatenation, edited so that `atoms` become the marked text `next`. */
export function editConcatenation(
  context: ConcatContext,
  pieces: readonly ConcatPiece[],
  atoms: readonly Atom[],
  next: string,
): string | undefined {
  const { source, holes, concat, cautious } = context;
  const gaps = gapsOf(pieces, source);
  const connector = cautious ? undefined : rowConnector(gaps)?.replace(/^(?=\n)/, concat.continuation ?? "");
  const visible = atomsIn(pieces, atoms);
  let row = 0;
  const originals = pieces.map(({ literal }, at) => {
    if (gaps[at - 1]?.includes("\n")) row++;
    return { text: markedText(visible[at] ?? [], holes), row, closed: !literal };
  });
  const isMultilineAt = (at: number): boolean =>
    literalsOf(pieces.slice(at, at + 1)).some((literal) => isMultiline(literal, source));
  const tail = restOfLine(source, pieces.at(-1)?.end ?? 0);
  const segments = distributeText(originals, next, (insert, at) => {
    if (
      !connector ||
      originals[at - 1]?.row === originals[at]?.row ||
      isMultilineAt(at - 1) ||
      (at === 0 && isMultilineAt(0))
    )
      return false;
    // A comment after the last piece lies outside the expression, and would end up beside a new piece.
    if (at === pieces.length && tail.search(COMMENT) >= 0) return false;
    return insert.includes("\n") || SENTENCE.test(insert);
  });
  if (tail.trim() || !connector?.startsWith("\n")) endLastPiece(segments, pieces);

  const wraps = originals.some(
    ({ text }, at) => gaps[at]?.includes("\n") && !/\n$/.test(text) && originals[at + 1]?.text[0] !== "\n",
  );
  const width = widthOf(pieces);
  const rowsFor = ({ at, text }: TextSegment): string[] => {
    if (!connector || (at !== undefined && isMultilineAt(at))) return [text];
    const lines = (originals[at ?? -1]?.text ?? "").split(LINE_STARTS).length > 1 ? [text] : text.split(LINE_STARTS);
    const limit = at === undefined ? width : width + SLACK;
    return lines.flatMap((line) => (wraps && line.length > limit ? wrapRows(line, width) : line));
  };

  const isOperand = (character = ""): boolean => markedHoles(character, holes)[0]?.operand !== undefined;
  /** `operands`: whether the code starts with an operand, and whether it ends with one. */
  const terms: (WrittenTerm & { operands: boolean[] })[] = [];
  let nearest = 0;
  for (const segment of segments) {
    const { at, text } = segment;
    nearest = at ?? nearest;
    const piece = pieces[at ?? -1];
    if (piece && text === originals[nearest]?.text)
      terms.push({ at, operands: [!piece.literal, !piece.literal], code: source.slice(piece.start, piece.end) });
    else if (text || (cautious && piece?.literal)) {
      const rows = rowsFor(segment);
      for (const [index, part] of rows.entries()) {
        const kept = index === 0 || index === rows.length - 1 ? piece?.literal : undefined;
        const edited = kept && editPiece(context, pieces, kept, visible[nearest] ?? [], part);
        const operands = edited ? [] : [isOperand(part[0]), isOperand([...part].at(-1))];
        terms.push({ at, operands, code: edited || newTerms(context, pieces, nearest, part) });
      }
    }
  }

  const withOperator = (gap: string, index: number): string => {
    const beside = terms[index - 1]?.operands[1] || terms[index]?.operands[0];
    return beside && !gap.replace(COMMENT, "").includes(concat.operator) ? ` ${concat.operator}${gap}` : gap;
  };
  return joinTerms(terms, pieces, source, connector ?? ` ${concat.operator} `, withOperator);
}

/** The atoms that each span produces. Calls such as `strip` may have removed some atoms of its literals. */
export function atomsIn(spans: readonly Span[], atoms: readonly Atom[]): Atom[][] {
  const lists = spans.map((): Atom[] => []);
  let at = 0;
  for (const atom of atoms) {
    while (atom.start >= (spans[at]?.end ?? Infinity)) at++;
    if (atom.end > atom.start) lists[at]?.push(atom);
  }
  return lists;
}

/**
 * Moves the space or `\n` that starts an added piece to the end of the last old piece. This is for where that line
 * changes anyway, for an operator or a bracket.
 */
function endLastPiece(segments: readonly TextSegment[], pieces: readonly ConcatPiece[]): void {
  const [last, added] = [segments.at(-2), segments.at(-1)];
  const [, blank, rest] = /^( |\n+)(\S[\s\S]*)/.exec(added?.text ?? "") ?? [];
  if (!last || !added || added.at !== undefined || !rest || !pieces.at(-1)?.literal) return;
  last.text += blank;
  added.text = rest;
}

/** The edited literal, unless the text has an interpolation that it cannot hold, or would make it span lines. */
function editPiece(
  context: ConcatContext,
  pieces: readonly ConcatPiece[],
  literal: Literal,
  atoms: readonly Atom[],
  text: string,
): string | undefined {
  const { source, holes } = context;
  const holds = ({ atoms: own }: Literal, token: string): boolean => holesOf(own).some((hole) => hole.token === token);
  const cannotHold = markedHoles(text, holes).some(
    ({ token, operand }) =>
      !holds(literal, token) &&
      (operand !== undefined || (!literal.interpolates && literalsOf(pieces).some((other) => holds(other, token)))),
  );
  const code = cannotHold ? undefined : editLiteral(context, literal, atoms, text);
  return code?.includes("\n") && pieces.length > 1 && !isMultiline(literal, source) ? undefined : code;
}

/** New code for a text, in the prefix and quotes of the nearest literal above `pieces[near]` that suits it. */
export function newTerms(context: ConcatContext, pieces: readonly ConcatPiece[], near: number, text: string): string {
  const { source, holes, concat, inset } = context;
  const byDistance = [...pieces.slice(0, near + 1).reverse(), ...pieces.slice(near + 1)];
  const model = literalsOf(byDistance).find((literal) => !literal.atoms.some(({ hole }) => hole));
  const terms = termsOf(inset(text), { source, pieces: byDistance, holes, concat }, model);
  return withLineEnds(unmarked(terms.join(` ${concat.operator} `), holes), source, pieces[near]?.start ?? 0);
}
