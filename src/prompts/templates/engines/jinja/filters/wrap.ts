import { spend } from "../python/limits";
import { trim } from "../syntax/space";

const BLANKS = /([\t-\r ]+)/;
const LETTER = "[\\p{L}\\p{Nl}\\p{No}_]";
const WORD = "[\\p{L}\\p{N}_]";
const WORD_END = `[\\p{L}\\p{N}_!"'&.,?]`;
/** Where Python's `textwrap` may break a word: after a hyphen between letters, and on both sides of a dash. */
const BREAKS = new RegExp(
  [
    `(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})`,
    `(?<=${WORD_END})(?=--+${WORD})`,
    `(?<=${WORD_END}--+)(?=${WORD})`,
  ].join("|"),
  "u",
);

/** The lines of one paragraph, each filled with as many words as fit. */
export function wrapped(text: string, width: number, breakWords: boolean, breakHyphens: boolean): string[] {
  if (width <= 0) throw new Error("the width must be above zero");
  const waiting = text
    .split(BLANKS)
    .flatMap((piece) => (breakHyphens ? piece.split(BREAKS) : piece))
    .filter((piece) => piece !== "")
    .map((piece) => [...piece])
    .reverse();
  const isBlank = (piece: string[] | undefined): boolean => piece !== undefined && trim(piece.join("")) === "";
  const lines: string[] = [];
  while (waiting.length > 0) {
    if (lines.length > 0 && isBlank(waiting.at(-1))) waiting.pop();
    const line: string[][] = [];
    let room = width;
    let next = waiting.pop();
    for (; next && next.length <= room; next = waiting.pop()) {
      line.push(next);
      room -= next.length;
    }
    if (next) {
      spend(next.length / 10);
      const tooLong = next.length > width;
      if (tooLong && breakWords) line.push(next.splice(0, breakHyphens ? cutIn(next.slice(0, room)) : room));
      if (tooLong && line.length === 0) line.push(next);
      else waiting.push(next);
    }
    if (isBlank(line.at(-1))) line.pop();
    if (line.length > 0) lines.push(line.flat().join(""));
  }
  return lines;
}

/** A word that is too long for any line is cut after the last hyphen that fits, if there is one. */
function cutIn(fitting: string[]): number {
  const hyphen = fitting.lastIndexOf("-");
  return hyphen > 0 && fitting.slice(0, hyphen).some((character) => character !== "-") ? hyphen + 1 : fitting.length;
}
