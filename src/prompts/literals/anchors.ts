import { lineAt } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import type { Anchor } from "../slot";
import { withLf } from "./atoms";
import { lineStart } from "./layout";

/** An anchor of this length is unlikely to occur again in a new text, and is still short enough to read in a suite. */
const ENOUGH_CHARACTERS = 24;
const LONGEST_LINE = 80;
const WORD = /[\p{L}\p{N}_]/u;

/**
 * A text that ends at `offset` and occurs once in the file. Before a whole string, the start of its line is enough,
 * such as `PROMPT = `. Prose needs more to be distinctive, and takes it from `floor` onwards if that suffices.
 */
export function uniqueTextBefore(file: string, source: string, offset: number, floor?: number): string {
  const head = withLf(source.slice(0, offset));
  const flat = withLf(source);
  // What precedes a comma may be another prompt, which will change.
  const comma = head.lastIndexOf(", ");
  const line = Math.max(lineStart(head, head.length), comma < 0 ? 0 : comma + 2);
  const least =
    floor === undefined
      ? Math.max(line, head.length - LONGEST_LINE)
      : Math.max(lineStart(head, withLf(source.slice(0, floor)).length), head.length - ENOUGH_CHARACTERS);
  for (let from = least; from > 0; from -= Math.ceil((head.length - from + 1) / 4)) {
    const after = head.slice(wordStart(head, from)).trimStart();
    if (WORD.test(after) && flat.indexOf(after) === flat.lastIndexOf(after)) return after;
  }
  if (placesOf(flat, head).length === 1) return head;
  throw new Problem(
    "All the text before the selection occurs again later, so its place could not be found again. " +
      "Select from the start of the file, or add a line above it.",
    { file, line: lineAt(source, offset) },
  );
}

/** A text that starts at `end` and does not occur earlier in the selection. It goes past `ceiling` only if it must. */
export function uniqueTextAfter(source: string, start: number, end: number, ceiling: number): string {
  const selected = withLf(source.slice(start, end));
  const tail = withLf(source.slice(end));
  const room = withLf(source.slice(end, ceiling)).length;
  const word = /^\S{0,16}/u.exec(tail.slice(ENOUGH_CHARACTERS))?.[0] ?? "";
  for (
    let length = Math.min(ENOUGH_CHARACTERS + word.length, room);
    length < tail.length;
    length += Math.ceil(length / 4) + 1
  ) {
    const before = tail.slice(0, length).replace(/[\uD800-\uDBFF]$/, "");
    if (before.trim() && (selected + before).indexOf(before) === selected.length) return before;
  }
  return tail;
}

/** The offsets between an anchor's texts. There is no `end` where it has no `before`. */
export function resolveAnchor(file: string, source: string, anchor: Anchor): { start: number; end?: number } {
  const flat = withLf(source);
  const after = withLf(anchor.after);
  const [place, second] = placesOf(flat, after);
  if (place === undefined) {
    throw new Problem(`The text before the prompt, ${JSON.stringify(after)}, is gone. ${SELECT_AGAIN}`, { file });
  }
  const line = lineAt(flat, place + after.length);
  if (second !== undefined) {
    const other = lineAt(flat, second + after.length);
    const reason = `The text before the prompt, ${JSON.stringify(after)}, occurs here and on line ${other}. ${SELECT_AGAIN}`;
    throw new Problem(reason, { file, line });
  }
  const start = sourceOffset(source, place + after.length);
  if (!anchor.before) return { start };
  const end = flat.indexOf(withLf(anchor.before), place + after.length);
  if (end < 0) {
    throw new Problem(`The text after the prompt, ${JSON.stringify(anchor.before)}, is gone. ${SELECT_AGAIN}`, {
      file,
      line,
    });
  }
  return { start, end: sourceOffset(source, end) };
}

export const SELECT_AGAIN = "Select the prompt again, or correct its anchor in the suite.";

/**
 * The offsets at which a text occurs, preferring whole words: a new `USER_PROMPT = ` does not make `PROMPT = `
 * ambiguous.
 */
function placesOf(flat: string, text: string): number[] {
  if (text === "") return [0];
  const places: number[] = [];
  for (let at = flat.indexOf(text); at >= 0; at = flat.indexOf(text, at + 1)) places.push(at);
  const whole = places.filter((at) => !/^\w\w$/.test(flat.charAt(at - 1) + text.charAt(0)));
  return whole.length > 0 ? whole : places;
}

/** The start of the word at an offset, if it is near: some scripts have no spaces. */
function wordStart(text: string, offset: number): number {
  const word = /\S{0,16}$/.exec(text.slice(Math.max(0, offset - 16), offset))?.[0] ?? "";
  const start = offset - word.length;
  return /[\uDC00-\uDFFF]/.test(text.charAt(start)) ? start - 1 : start;
}

/** Turns an offset in the text with `\n` line ends into one in the file as it is. */
function sourceOffset(source: string, flatOffset: number): number {
  let offset = flatOffset;
  for (let at = source.indexOf("\r\n"); at >= 0 && at < offset; at = source.indexOf("\r\n", at + 2)) offset++;
  return offset;
}
