import { type Hole, holesOf, withLf } from "./atoms";
import type { ConcatSyntax } from "./language";
import { indentAt, lineStart, wrapRows, wrapRowsWithoutSpaces } from "./layout";
import { type Literal, quoted } from "./literal";
import { MARK, markedHoles } from "./marks";
import type { ConcatPiece } from "./pieces";

export const COMMENT = /\/\*[\s\S]*?\*\/|(?:#|\/\/).*/g;

/** A string that is joined from several pieces, with what is needed to write another in its place. */
export interface Concatenation {
  source: string;
  pieces: readonly ConcatPiece[];
  /** The interpolations that the marks of a new text stand for. */
  holes: readonly Hole[];
  concat: ConcatSyntax;
}

/** Writes one piece a line, with the operator and the indentation where the source has them. */
export function writeConcatenation(text: string, concatenation: Concatenation, confined: boolean): string {
  const { source, pieces, concat } = concatenation;
  const multiline = literalsOf(pieces).some((literal) => isMultiline(literal, source));
  const gaps = pieces.slice(1).map(({ start }, index) => ({
    code: source.slice(pieces[index]?.end, start).replace(COMMENT, ""),
    indent: indentAt(source, start),
  }));
  const broken = gaps.find(({ code }) => code.includes("\n"));
  const lines = multiline ? [text] : text.split(/(?<=\n)(?!\n)/);
  const wrapped = broken && !multiline ? lines.flatMap((line) => wrapRows(line, widthOf(pieces))) : lines;
  const rows = withRoomForComments(wrapped, concatenation);
  const terms = rows.map((row) => termsOf(row, concatenation));
  if (needsLiteral(terms.flat(), rows.length, concat)) terms[0]?.unshift(...termsOf("", concatenation));

  const start = pieces[0]?.start ?? 0;
  const outer = indentAt(source, start);
  const ownLine = lineStart(source, start) + outer.length === start;
  const indent = broken?.indent ?? (ownLine && !confined ? outer : outer + indentStep(source));
  const adjacent = gaps.some(({ code }) => !code.includes(concat.operator));
  const leading = broken?.code.split("\n").at(-1)?.includes(concat.operator) ?? false;
  const continuation = broken?.code.includes("\\") ? " \\" : "";
  const connector = (index: number): string => {
    if (adjacent && !isOperand(terms[index - 1]?.at(-1)) && !isOperand(terms[index]?.[0])) {
      return `${concat.continuation ?? continuation}\n${indent}`;
    }
    return leading ? `${continuation}\n${indent}${concat.operator} ` : ` ${concat.operator}${continuation}\n${indent}`;
  };
  const code = joinRows(
    terms.map((row) => row.join(` ${concat.operator} `)),
    connector,
    indent,
    concatenation,
  );
  return confined && !continuation && rows.length > 1 ? `(\n${indent}${code}\n${outer})` : code;
}

/** Joins rows of code, keeping the comments that stood between the old pieces as near their old lines as can be. */
export function joinRows(
  rows: readonly string[],
  connector: (index: number) => string,
  indent: string,
  concatenation: Concatenation,
): string {
  const comments = commentsOf(concatenation);
  return rows.reduce((code, row, index) => {
    const here = comments.slice(index - 1, index === rows.length - 1 ? undefined : index).flat();
    const note = here.length > 0 ? `  ${here.join(`\n${indent}`)}` : "";
    return code + connector(index).replace("\n", () => `${note}\n`) + row;
  });
}

/** The comments after each piece but the last. */
function commentsOf({ source, pieces }: Concatenation): string[][] {
  return pieces
    .slice(1)
    .map(({ start }, index) => withLf(source.slice(pieces[index]?.end, start)).match(COMMENT) ?? []);
}

/** A comment needs a line break after it, so a text of one row gets an empty second row. */
function withRoomForComments(rows: string[], concatenation: Concatenation): string[] {
  return rows.length === 1 && commentsOf(concatenation).flat().length > 0 ? [...rows, ""] : rows;
}

/** The elements of an array that `separator` joins to the text, one a line. */
export function writeElements(text: string, separator: string, concatenation: Concatenation): string[] {
  const width = widthOf(concatenation.pieces);
  const rows = separator.includes("\n")
    ? text.split(separator)
    : separator === " "
      ? wrapRowsWithoutSpaces(text, width)
      : text.split(/(?<=\n)/).flatMap((line) => wrapRows(line, width));
  return rows.map((row) => {
    const terms = termsOf(row, concatenation);
    if (needsLiteral(terms, rows.length, concatenation.concat)) terms.unshift(...termsOf("", concatenation));
    return terms.join(` ${concatenation.concat.operator} `);
  });
}

export function literalsOf(pieces: readonly ConcatPiece[]): Literal[] {
  return pieces.flatMap((piece) => piece.literal ?? []);
}

export function indentStep(source: string): string {
  return /^(\t| {2}(?! )| {4})(?=\S)/m.exec(source)?.[1] ?? "    ";
}

/**
 * The terms that produce one row: literals, and marks for operands. Text without interpolations is quoted like `plain`.
 */
export function termsOf(row: string, { source, pieces, holes }: Concatenation, plain?: Literal): string[] {
  const literals = literalsOf(pieces);
  const terms: string[] = [];
  let run = "";
  const endRun = (): void => {
    const [hole] = markedHoles(run, holes);
    const owner = hole && literals.find(({ atoms }) => holesOf(atoms).some(({ token }) => token === hole.token));
    const model = owner ?? plain ?? literals.find((literal) => !literal.interpolates) ?? literals[0];
    const rewrites = quoted(run, model?.quotings ?? []);
    const oneLine = model && !isMultiline(model, source) ? rewrites.find((code) => !code.includes("\n")) : undefined;
    terms.push(oneLine ?? rewrites[0] ?? "");
    run = "";
  };
  for (const chunk of row.split(/(\p{Cs})/u)) {
    if (isOperand(chunk) && markedHoles(chunk, holes)[0]?.operand !== undefined) {
      if (run) endRun();
      terms.push(chunk);
    } else run += chunk;
  }
  if (run || terms.length === 0) endRun();
  return terms;
}

/**
 * Whether a literal spans lines, or has no escape for a line break. A text is not cut into pieces for such a literal.
 */
export function isMultiline({ start, end, quotings }: Literal, source: string): boolean {
  return source.slice(start, end).includes("\n") || quoted("\n", quotings).every((code) => code.includes("\n"));
}

/**
 * Whether the terms must start with an empty literal. An operand alone could not be found again as a string, and two
 * leading operands might be added as numbers.
 */
function needsLiteral([first, second]: readonly string[], rows: number, { coerces = false }: ConcatSyntax): boolean {
  return isOperand(first) && (second === undefined ? rows === 1 : coerces && isOperand(second));
}

function isOperand(term: string | undefined): boolean {
  return term?.length === 1 && MARK.test(term);
}

export function widthOf(pieces: readonly ConcatPiece[]): number {
  return Math.max(80, ...pieces.map((piece) => piece.atoms.length));
}
