import { type Atom, holesOf } from "../atoms";
import { COMMENT, isTall, literalsOf, termsOf, widthOf } from "../concatenation";
import type { Sum } from "../language";
import { rowsOf, withLineEnds } from "../layout";
import type { Literal, Span } from "../literal";
import { markedHoles, markedText, unmarked } from "../marks";
import type { Piece } from "../pieces";
import { type EditContext, editLiteral } from "./in-literal";
import { gapsOf, joinTerms, restOfLine, rowJoint, type Term } from "./joints";
import { type Share, sharesOf } from "./shares";

/** A piece may outgrow the widest by this many characters before it is wrapped, so that a longer word splits no line. */
export const SLACK = 30;
const SENTENCE = /\S \S.*[.!?:。]["')]?\s*$|^\s*\p{Lu}.*[.!?]\s*$/u;
/** After each run of line breaks that has text on both sides. */
const LINE_STARTS = /(?!\n)(?<=[^\n]\n+)(?![ \t]+$)/;

export interface SumContext extends EditContext {
  sum: Sum;
}

/** The source of adjacent literals or a sum, edited so that `atoms` become the marked text `next`. */
export function editSum(
  context: SumContext,
  pieces: readonly Piece[],
  atoms: readonly Atom[],
  next: string,
): string | undefined {
  const { source, holes, sum, cautious } = context;
  const gaps = gapsOf(pieces, source);
  const joint = cautious ? undefined : rowJoint(gaps)?.replace(/^(?=\n)/, sum.continuation ?? "");
  const visible = atomsIn(pieces, atoms);
  let row = 0;
  const olds = pieces.map(({ literal }, at) => {
    if (gaps[at - 1]?.includes("\n")) row++;
    return { text: markedText(visible[at] ?? [], holes), row, closed: !literal };
  });
  const isTallAt = (at: number): boolean =>
    literalsOf(pieces.slice(at, at + 1)).some((literal) => isTall(literal, source));
  const tail = restOfLine(source, pieces.at(-1)?.end ?? 0);
  const shares = sharesOf(olds, next, (insert, at) => {
    if (!joint || olds[at - 1]?.row === olds[at]?.row || isTallAt(at - 1) || (at === 0 && isTallAt(0))) return false;
    // A comment after the last piece lies outside the expression, and would end up beside a new one.
    if (at === pieces.length && tail.search(COMMENT) >= 0) return false;
    return insert.includes("\n") || SENTENCE.test(insert);
  });
  if (tail.trim() || !joint?.startsWith("\n")) endLastPiece(shares, pieces);

  const wraps = olds.some(
    ({ text }, at) => gaps[at]?.includes("\n") && !/\n$/.test(text) && olds[at + 1]?.text[0] !== "\n",
  );
  const width = widthOf(pieces);
  const rowsFor = ({ at, text }: Share): string[] => {
    if (!joint || (at !== undefined && isTallAt(at))) return [text];
    const lines = (olds[at ?? -1]?.text ?? "").split(LINE_STARTS).length > 1 ? [text] : text.split(LINE_STARTS);
    const limit = at === undefined ? width : width + SLACK;
    return lines.flatMap((line) => (wraps && line.length > limit ? rowsOf(line, width) : line));
  };

  const isOperand = (character = ""): boolean => markedHoles(character, holes)[0]?.operand !== undefined;
  /** `operands`: whether the code starts with an operand, and whether it ends with one. */
  const terms: (Term & { operands: boolean[] })[] = [];
  let nearest = 0;
  for (const share of shares) {
    const { at, text } = share;
    nearest = at ?? nearest;
    const piece = pieces[at ?? -1];
    if (piece && text === olds[nearest]?.text)
      terms.push({ at, operands: [!piece.literal, !piece.literal], code: source.slice(piece.start, piece.end) });
    else if (text || (cautious && piece?.literal)) {
      const rows = rowsFor(share);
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
    return beside && !gap.replace(COMMENT, "").includes(sum.operator) ? ` ${sum.operator}${gap}` : gap;
  };
  return joinTerms(terms, pieces, source, joint ?? ` ${sum.operator} `, withOperator);
}

/** The atoms that each span says. Calls such as `strip` may have taken some of those that its literals have. */
export function atomsIn(spans: readonly Span[], atoms: readonly Atom[]): Atom[][] {
  const lists = spans.map((): Atom[] => []);
  let at = 0;
  for (const atom of atoms) {
    while (atom.start >= (spans[at]?.end ?? Infinity)) at++;
    if (atom.end > atom.start) lists[at]?.push(atom);
  }
  return lists;
}

/** Where the last line changes anyway, for an operator or a bracket, it takes the space or `\n` before an added piece. */
function endLastPiece(shares: readonly Share[], pieces: readonly Piece[]): void {
  const [last, added] = [shares.at(-2), shares.at(-1)];
  const [, blank, rest] = /^( |\n+)(\S[\s\S]*)/.exec(added?.text ?? "") ?? [];
  if (!last || !added || added.at !== undefined || !rest || !pieces.at(-1)?.literal) return;
  last.text += blank;
  added.text = rest;
}

/** The edited literal, unless the text has an interpolation that it cannot hold, or would make it span lines. */
function editPiece(
  context: SumContext,
  pieces: readonly Piece[],
  literal: Literal,
  atoms: readonly Atom[],
  text: string,
): string | undefined {
  const { source, holes } = context;
  const holds = ({ atoms: own }: Literal, token: string): boolean => holesOf(own).some((hole) => hole.token === token);
  const foreign = markedHoles(text, holes).some(
    ({ token, operand }) =>
      !holds(literal, token) &&
      (operand !== undefined || (!literal.interpolates && literalsOf(pieces).some((other) => holds(other, token)))),
  );
  const code = foreign ? undefined : editLiteral(context, literal, atoms, text);
  return code?.includes("\n") && pieces.length > 1 && !isTall(literal, source) ? undefined : code;
}

/** New code for a text, in the prefix and quotes of the nearest literal above `pieces[near]` that suits it. */
export function newTerms(context: SumContext, pieces: readonly Piece[], near: number, text: string): string {
  const { source, holes, sum, inset } = context;
  const byDistance = [...pieces.slice(0, near + 1).reverse(), ...pieces.slice(near + 1)];
  const model = literalsOf(byDistance).find((literal) => !literal.atoms.some(({ hole }) => hole));
  const terms = termsOf(inset(text), { source, pieces: byDistance, holes, sum }, model);
  return withLineEnds(unmarked(terms.join(` ${sum.operator} `), holes), source, pieces[near]?.start ?? 0);
}
