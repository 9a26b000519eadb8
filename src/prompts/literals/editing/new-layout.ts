import { outline } from "../atoms";
import type { StringExpression } from "../literal";

const LONGEST_LINE = 100;
/** Scripts without case mostly have no spaces either, so each of their letters counts as a word. */
const WORD = /\p{Lo}|[\p{L}\p{N}]+/gu;

/**
 * Whether a concatenation is better rewritten than edited into `code`. That is so if the new text keeps none of the old
 * words, or if the pieces share one line, which the text's new lines would make too long.
 */
export function needsNewLayout({ start, end, atoms, literals }: StringExpression, text: string, code: string): boolean {
  if (literals.length < 2 && !atoms.some(({ hole }) => hole?.operand)) return false;
  const old = outline(atoms);
  const words = old.match(WORD) ?? [];
  const gainsLines = text.split("\n").length > old.split("\n").length;
  if (words.length > (gainsLines ? 0 : 1) && words.every((word) => !text.includes(word))) return true;
  return gainsLines && !code.includes("\n") && code.length > LONGEST_LINE && end - start <= LONGEST_LINE;
}
