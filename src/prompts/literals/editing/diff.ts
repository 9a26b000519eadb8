import { commonEnds } from "../../../base/lists";
import type { Splice } from "../../splice";
import { matches } from "../../write-back/words";

/** Texts are compared by lines, the lines that differ by sentences, and the sentences that differ by words. */
const TOKENS = [/[^\n]*\n|[^\n]+/g, /[^.!?。\n]*[.!?。\n]|[^.!?。\n]+/g, /[\p{L}\p{N}\p{M}_]+|[\s\S]/gu];
/** A passage that differs in more tokens than this counts as rewritten, which bounds the time that aligning takes. */
const MOST_EDITS = 150;
const INSIDE_WORD = /^(?:[\p{L}\p{N}\p{M}_]{2}|[^\0-\uFFFF])$/u;

/**
 * The edits that turn `old` into `next`, in order. `rows` gives the source line of each character of `old`: an
 * insertion or a deletion that could go in several places goes where it disturbs the fewest lines.
 */
export function textEdits(old: string, next: string, rows?: ArrayLike<number>): Splice[] {
  const edits = editsAt(0, old, next, 0);
  for (const [at, edit] of edits.entries()) {
    const [floor, ceiling] = [edits[at - 1]?.end ?? -1, edits[at + 1]?.start ?? old.length + 1];
    if (rows && (edit.insert === "" || edit.start === edit.end)) edits[at] = slideEdit(edit, old, rows, floor, ceiling);
  }
  return edits;
}

/** For each character of the edited text, its index in the old text, or -1 if it is new. */
export function originsOf(edits: readonly Splice[], oldLength: number): number[] {
  const origins: number[] = [];
  let at = 0;
  for (const { start, end, insert } of [...edits, { start: oldLength, end: oldLength, insert: "" }]) {
    while (at < start) origins.push(at++);
    for (let count = insert.length; count > 0; count--) origins.push(-1);
    at = end;
  }
  return origins;
}

function editsAt(offset: number, old: string, next: string, level: number): Splice[] {
  if (old === next) return [];
  const pattern = TOKENS[level];
  if (!pattern || !old || !next) return [replacement(offset, old, next)];
  const [before, after] = [old.match(pattern) ?? [], next.match(pattern) ?? []];
  const edits: Splice[] = [];
  let [left, right, start] = [0, 0, offset];
  for (const [nextLeft, nextRight] of [...pairsOf(before, after), [before.length, after.length] as const]) {
    if (left < nextLeft || right < nextRight) {
      const removed = before.slice(left, nextLeft).join("");
      for (const edit of editsAt(start, removed, after.slice(right, nextRight).join(""), level + 1)) edits.push(edit);
      start += removed.length;
    }
    start += before[nextLeft]?.length ?? 0;
    [left, right] = [nextLeft + 1, nextRight + 1];
  }
  return edits;
}

/** Replaces a passage, except for the letters that both texts start or end with: some scripts have no spaces. */
function replacement(offset: number, old: string, next: string): Splice {
  const { head, tail } = commonEnds(old, next, (a = "", b) => a === b && /\p{L}/u.test(a));
  return { start: offset + head, end: offset + old.length - tail, insert: next.slice(head, next.length - tail) };
}

type Pair = readonly [number, number];

/** The indexes at which two lists hold the same token, in order. */
function pairsOf(before: readonly string[], after: readonly string[]): Pair[] {
  const { head, tail } = commonEnds(before, after);
  const pairs = Array.from({ length: head }, (_, at): Pair => [at, at]);

  // A token that only one side has cannot be paired, and leaving it out makes a rewritten text quick to align.
  const shared = (own: readonly string[], other: readonly string[]): { token: string; at: number }[] => {
    const known = new Set(other.slice(head, other.length - tail));
    const middle = own.slice(head, own.length - tail).map((token, at) => ({ token, at: head + at }));
    return middle.filter(({ token }) => known.has(token));
  };
  const [lefts, rights] = [shared(before, after), shared(after, before)];
  const tokensOf = (list: typeof lefts): string[] => list.map(({ token }) => token);
  for (const [left, right] of matches(tokensOf(lefts), tokensOf(rights), undefined, MOST_EDITS))
    pairs.push([lefts[left]?.at ?? 0, rights[right]?.at ?? 0]);
  for (let back = tail; back > 0; back--) pairs.push([before.length - back, after.length - back]);
  return pairs;
}

/**
 * Slides an insertion or a deletion to the best place, between `floor` and `ceiling`, at which it gives the same text.
 */
function slideEdit(edit: Splice, old: string, rows: ArrayLike<number>, floor: number, ceiling: number): Splice {
  const moved = edit.insert || old.slice(edit.start, edit.end);
  const charAt = (shift: number): string => moved.at(shift % moved.length) ?? "";
  const startsRow = (at: number): boolean => rows[at - 1] !== rows[at];
  const costAt = (shift: number): number => {
    const [start, end] = [edit.start + shift, edit.end + shift];
    if ([start, end].some((at) => INSIDE_WORD.test(old.charAt(at - 1) + old.charAt(at)))) return Infinity;
    const partRows = Number(!startsRow(start)) + Number(!startsRow(end));
    const wholeLines = charAt(shift - 1) === "\n" && (start === 0 || old[start - 1] === "\n");
    return (partRows > 0 && rows[start] === rows[end] ? 1 : partRows * 2) + (wholeLines ? 0 : 0.5);
  };
  let [best, least] = [0, costAt(0)];
  const consider = (shift: number): void => {
    const cost = costAt(shift);
    if (cost < least) [best, least] = [shift, cost];
  };
  for (let shift = 0; edit.end + shift + 1 < ceiling && old[edit.end + shift] === charAt(shift); ) consider(++shift);
  for (let shift = -1; edit.start + shift > floor && old[edit.start + shift] === charAt(shift); ) consider(shift--);
  const turn = best % moved.length;
  const insert = edit.insert && moved.slice(turn) + moved.slice(0, turn);
  return { start: edit.start + best, end: edit.end + best, insert };
}
