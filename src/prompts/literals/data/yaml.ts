import { type Document, isMap, isScalar, isSeq, parseAllDocuments, type Scalar } from "yaml";
import { Problem } from "../../../base/problem";
import { inspectYaml } from "../../../base/yaml";
import { keyOf } from "../../../base/yaml/value";
import { type Atom, decode, textOf, withLf } from "../atoms";
import { resolveEscape } from "../escapes";
import { indented, lineStart, marginOf, wrapRows } from "../layout";
import {
  type DataPath,
  DOUBLE_QUOTED,
  type Literal,
  printable,
  type Quoting,
  quoting,
  type Reader,
  type Span,
  type StringExpression,
  verbatim,
} from "../literal";
import { expressionOf } from "./expression";
import { asFoldedBlock, blockEdit, chompingFor, flowEdit } from "./yaml-edits";

const FOLD = "[ \\t]*(?:\\r?\\n[ \\t]*)+";
const ESCAPES: Record<string, RegExp> = {
  PLAIN: new RegExp(FOLD, "g"),
  QUOTE_SINGLE: new RegExp(`''|${FOLD}`, "g"),
  QUOTE_DOUBLE: new RegExp(`\\\\(?:\\r?\\n[ \\t]*|x\\w{2}|u\\w{4}|U\\w{8}|.)|${FOLD}`, "g"),
};
const NAMED: Record<string, string> = { "\\N": "\x85", "\\_": "\xA0", "\\L": "\u2028", "\\P": "\u2029" };
const DOUBLE: Quoting = { ...DOUBLE_QUOTED, firstSpace: "\\ " };
const SINGLE = quoting("'", "'", (text) => verbatim(/\n/)(text.replaceAll("'", "''")));
/**
 * A plain scalar. It also refuses what only YAML 1.1, which Python and Ruby read, takes for a boolean, a number or a
 * date.
 */
const PLAIN = quoting("", "", verbatim(/[\n\t]|^(?:y|n|yes|no|on|off|=|<<|[-+.\d][\w:.,+ -]*)$/i));

export function readYaml(file: string): Reader {
  return (source, near) => {
    const expressions: StringExpression[] = [];
    const collect = (node: unknown, keys: DataPath): void => {
      if (isSeq(node)) for (const [at, item] of node.items.entries()) collect(item, [...keys, at]);
      if (isMap(node)) for (const { key, value } of node.items) collect(value, [...keys, keyOf(key) ?? ""]);
      if (!isScalar(node)) return;
      const [start, end] = node.range ?? [0, 0];
      const found = near && (start > near.end || end < near.start) ? undefined : literal(node, source);
      if (found) expressions.push(expressionOf(found, keys, source));
    };
    const documents = documentsIn(file, source);
    for (const [at, { contents }] of documents.entries()) collect(contents, at === 0 ? [] : [at]);
    return { expressions, wellFormed: documents.every((document) => document.errors.length === 0) };
  };
}

/** A file with syntax errors still has strings to read, unless it is past a limit. */
function documentsIn(file: string, source: string): Document[] {
  const { document, overLimit, lineOf } = inspectYaml(source);
  if (overLimit) throw new Problem(overLimit.reason, { file, line: lineOf(overLimit.start) });
  return /\n---/.test(source) ? parseAllDocuments(source, { uniqueKeys: false }) : [document];
}

function resolve(sequence: string): string {
  if (!/^\s/.test(sequence)) return NAMED[sequence] ?? resolveEscape(sequence);
  return sequence.replace(/[^\n]/g, "").slice(1) || " ";
}

function literal({ value, type = "PLAIN", range }: Scalar, source: string): Literal | undefined {
  if (typeof value !== "string" || !range) return undefined;
  const [start, end] = range;
  // The column of the key or dash that holds the value, which a block's lines must lie to the right of.
  const column = /^ *(?:- +(?=\S))*/.exec(source.slice(lineStart(source, start), start))?.[0].length ?? 0;
  const escapes = ESCAPES[type];
  if (escapes) {
    const width = type === "PLAIN" ? 0 : 1;
    const atoms = decode(source, start + width, end - width, { escapes, resolve });
    const blocks = blockQuotings("|", " ".repeat(column + 2), column, "").map(onlyForLines);
    const own = type === "QUOTE_DOUBLE" ? [] : [type === "PLAIN" ? PLAIN : SINGLE, ...blocks];
    const edit = editOf(source, { start, end }, type);
    return textOf(atoms) === value ? { start, end, atoms, quotings: [...own, DOUBLE], edit } : undefined;
  }

  const [header = "", indicators = "", comment = ""] = /^[|>]([-+\d]*)(.*)/.exec(source.slice(start, end)) ?? [];
  const from = start + header.length;
  const lines = source.slice(from, end);
  const indent = marginOf(lines)
    ?.slice(marginOf(value)?.length ?? 0)
    .replace(/\t.*/, "");
  const margin = indent || " ".repeat(column + 2);
  const atoms = aligned(value, source, source.indexOf("\n", from) + 1, margin.length);
  // The line break that ends the block belongs to the file, whether or not the value ends in one.
  const last = atoms.at(indicators.includes("-") ? -1 : -2);
  const folded = type === "BLOCK_FOLDED" ? blockQuotings(">", margin, column, withLf(comment)) : [];
  const quotings = [...folded, ...blockQuotings("|", margin, column, withLf(comment)), DOUBLE];
  return {
    start,
    end: last?.end ?? from,
    atoms,
    quotings,
    edit: blockEdit(source, start, margin, margin.length - column),
  };
}

/**
 * How a plain or quoted scalar is edited. A double-quoted scalar that folds no line is edited like any other literal.
 */
function editOf(source: string, span: Span, type: string): Literal["edit"] {
  const code = source.slice(span.start, span.end);
  if (type === "QUOTE_DOUBLE")
    return /(?<!\\|\r)\r?\n/.test(code) ? flowEdit(source, span, DOUBLE.encode, true) : undefined;
  const edit = flowEdit(source, span, type === "PLAIN" ? printable : SINGLE.encode, false);
  return (atoms, next, part, cautious) => {
    const multiline = code.includes("\n");
    // A one-line scalar that gains more lines is rewritten as a block.
    if (!multiline && next.includes("\n")) return undefined;
    if (type !== "PLAIN") return edit(atoms, next, part);
    if (cautious && multiline && part.start === span.start && part.end === span.end)
      return asFoldedBlock(source, span, atoms, next);
    return PLAIN.encode(next.replaceAll("\n", " ")) === undefined ? undefined : edit(atoms, next, part);
  };
}

/** Finds each character of a block's value in the source, which differs from it only in white space. */
function aligned(value: string, source: string, from: number, margin: number): Atom[] {
  const written = decode(source, from, Math.min(source.length, from + (value.length + 1) * (margin + 5)), { margin });
  let at = 0;
  return value.split("").map((text) => {
    if (!/[ \n]/.test(text)) while (written[at] && written[at]?.text !== text) at++;
    const { start, end } = written[at++] ?? { start: source.length, end: source.length + 1 };
    return { text, start, end };
  });
}

/**
 * Two quotings for a block: with implied indentation, and with an indentation indicator for a text that starts with a
 * blank.
 */
function blockQuotings(style: "|" | ">", margin: string, column: number, comment: string): Quoting[] {
  return ["", String(margin.length - column)].map((depth) => ({
    margin,
    encode: (text) => (text.trim() ? printable(style === ">" ? unfolded(text) : text) : undefined),
    enclose: (body) => {
      return `${style}${depth}${chompingFor(body)}${comment}\n${indented(body.replace(/\n$/, ""), margin)}`;
    },
  }));
}

/** A folded block reads one line break between unindented lines as a space, so a real line break needs a second. */
function unfolded(text: string): string {
  return text.replace(/(?<=^|\n)[^ \t\n][^\n]*/g, (line, at: number) => {
    const rows = wrapRows(line, 100).join("\n").replaceAll(" \n", "\n");
    return /^\n+[^ \t\n]/.test(text.slice(at + line.length)) ? `${rows}\n` : rows;
  });
}

function onlyForLines(block: Quoting): Quoting {
  return { ...block, encode: (text) => (text.includes("\n") ? block.encode(text) : undefined) };
}
