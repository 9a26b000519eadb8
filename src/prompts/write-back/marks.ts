import { commonEnds } from "../../base/lists";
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
  const written = changes.map((change, at) => asWritten(source, slot, change, spans[at] ?? slot));
  const lines = written.map((splice) => splice && inWholeLines(source, slot, splice));
  return changes.map((change, at) => {
    const { start, end } = spans[at] ?? slot;
    const next = Math.max(end, spans[at + 1]?.start ?? slot.end);
    const [own, whole] = [written[at], lines[at]];
    // Lines that are added at one place slide to the same line's start together.
    const limit = at + 1 < changes.length ? Math.max(next, lines[at + 1]?.start ?? 0) : source.length;
    const isNear = own !== undefined && own.start >= start - MOST_REACH && own.end <= end + MOST_REACH;
    if (isNear && whole && whole.start >= free && whole.end <= limit) {
      free = whole.end;
      return { marks: [whole], isSource: true };
    }
    const isSource = isNear && own.start >= free && own.end <= next;
    const from = Math.max(free, start);
    const mark = isSource
      ? own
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

/**
 * A splice that has a line break, as one of whole lines, so that no indentation or quote is cut. `undefined` if it
 * would then show the string's first or last line twice, whose quotes would upset the colours of the rest.
 */
function inWholeLines(source: string, slot: Slot, { start, end, insert }: Splice): Splice | undefined {
  if (!(source.slice(start, end) + insert).includes("\n")) return undefined;
  const [from, to] = [start === 0 ? 0 : source.lastIndexOf("\n", start - 1) + 1, source.indexOf("\n", end) + 1];
  if (to === 0) return undefined;
  const linesOf = (text: string): string[] => text.split(/(?<=\n)/);
  const [old, fresh] = [
    linesOf(source.slice(from, to)),
    linesOf(source.slice(from, start) + insert + source.slice(end, to)),
  ];
  const { head, tail } = commonEnds(old, fresh);
  const whole = {
    start: from + old.slice(0, head).join("").length,
    end: to - old.slice(old.length - tail).join("").length,
    insert: fresh.slice(head, fresh.length - tail).join(""),
  };
  const isQuoted = source.slice(slot.start, slot.end).trim() !== slot.text.trim();
  const holdsAnEnd = whole.start < whole.end && (whole.start <= slot.start || whole.end >= slot.end);
  return isQuoted && holdsAnEnd ? undefined : whole;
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
