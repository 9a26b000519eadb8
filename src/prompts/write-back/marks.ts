import { unlessBroken } from "../../base/problem";
import type { Slot } from "../slot";
import { sourceMapOf } from "../source-map";
import { type Splice, spliced } from "../splice";
import { wordEdits, wordTokenizerOf } from "./words";

/** How a change to a prompt's text shows in its file, which also has quotes, escapes and indentation. */
export interface MarkedChange {
  /** Splices of the file. */
  marks: Splice[];
  /** The marks are what would be written. Otherwise there is one, with the prompt's plain text. */
  isSource: boolean;
}

/** With more edits than this, a passage is easier to read struck out and written again. */
const MOST_MARKS = 3;
/** A write that reaches this many characters beyond its change, as when a string needs other quotes, is not shown. */
const MOST_REACH = 40;

/** The marks of changes that are in order. They are in order too, and never overlap. */
export function markChanges(source: string, slot: Slot, changes: readonly Splice[]): MarkedChange[] {
  const { toSource } = sourceMapOf(slot, source);
  const tokenizer = wordTokenizerOf(slot);
  const lineEnd = /\r?\n/.exec(source)?.[0] ?? "\n";
  const spans = changes.map(toSource);
  let free = slot.start;
  return changes.map((change, at) => {
    const { start, end } = spans[at] ?? slot;
    const next = Math.max(end, spans[at + 1]?.start ?? slot.end);
    const written = asWritten(source, slot, change, { start, end });
    const isSource =
      written !== undefined &&
      written.start >= Math.max(free, start - MOST_REACH) &&
      written.end <= Math.min(next, end + MOST_REACH);
    const from = Math.max(free, start);
    const mark = isSource
      ? written
      : { start: from, end: Math.max(from, end), insert: change.insert.replaceAll("\n", lineEnd) };
    free = mark.end;
    const words = isSource ? wordEdits(source.slice(mark.start, mark.end), mark.insert, tokenizer) : [];
    if (words.length === 0 || words.length > MOST_MARKS) return { marks: [mark], isSource };
    return {
      marks: words.map((word) => ({ ...word, start: mark.start + word.start, end: mark.start + word.end })),
      isSource,
    };
  });
}

function asWritten(source: string, slot: Slot, change: Splice, near: Omit<Splice, "insert">): Splice | undefined {
  try {
    const insert = slot.spell(spliced(slot.text, [change]));
    return spliceBetween(source, spliced(source, [{ ...slot, insert }]), near);
  } catch (error) {
    return unlessBroken(error);
  }
}

/** The smallest splice that turns `before` into `after` and covers `near`, which settles where repeated words belong. */
export function spliceBetween(before: string, after: string, near: Omit<Splice, "insert">): Splice {
  let [start, tail] = [0, 0];
  while (start < near.start && before[start] === after[start]) start++;
  const most = Math.min(before.length - Math.max(start, near.end), after.length - start);
  while (tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start, end: before.length - tail, insert: after.slice(start, after.length - tail) };
}
