import type { Splice } from "../../splice";
import type { Atom } from "../atoms";
import type { Quoting } from "../literal";

/** How many characters on each side of an edit can decide how it is escaped, as in three closing quotes. */
const CONTEXT = 3;
/**
 * Stands for the text beyond the context, so that the encoder does not mistake the context's edge for the literal's.
 */
const FILLER = "x";

/** An edit of a literal's value, with the source for the text that it inserts. */
export interface EncodedEdit extends Splice {
  code: string;
}

/**
 * Escapes each edit as its neighbours require. An edit grows over neighbours whose own escaping must change with it,
 * such as a `$` before a new `{`. Returns `undefined` if the quoting cannot hold an edit.
 */
export function encodedEdits(
  edits: readonly Splice[],
  old: string,
  atoms: readonly Atom[],
  encode: Quoting["encode"],
  padding: number,
): EncodedEdit[] | undefined {
  const encoded: EncodedEdit[] = [];
  const pending = edits.toReversed();
  /** The two halves of an emoji, or the characters of one escape, are replaced together. */
  const splitsCharacter = (at: number): boolean =>
    at > 0 &&
    at < old.length &&
    (atoms[at - 1]?.start === atoms[at]?.start || /[\uD800-\uDBFF]/.test(old.charAt(at - 1)));

  const grown = (edit: Splice, before: number, after: number): Splice => {
    let [start, end] = [Math.max(0, edit.start - before), Math.min(old.length, edit.end + after)];
    while (splitsCharacter(start)) start--;
    while (splitsCharacter(end)) end++;
    let result = edit;
    for (let last = encoded.at(-1); last && last.end >= start; last = encoded.at(-1)) {
      result = merged(last, result, old);
      encoded.pop();
    }
    for (let next = pending.at(-1); next && next.start <= end; next = pending.at(-1)) {
      result = merged(result, next, old);
      pending.pop();
      end = Math.max(end, next.end);
      while (splitsCharacter(end)) end++;
    }
    start = Math.min(start, result.start);
    return { start, end, insert: old.slice(start, result.start) + result.insert + old.slice(result.end, end) };
  };

  for (let next = pending.pop(); next; next = pending.pop()) {
    let edit = grown(next, padding, padding);
    for (;;) {
      const [floor, ceiling] = [encoded.at(-1)?.end ?? 0, pending.at(-1)?.start ?? old.length];
      const [left, right] = contextOf(edit, old, floor, ceiling);
      const all = encode(left + edit.insert + right);
      const [head, tail] = [encode(left + FILLER)?.slice(0, -1), encode(FILLER + right)?.slice(1)];
      if (all === undefined) return undefined;
      const before = edit.start > 0 && (head === undefined || !all.startsWith(head));
      const after = edit.end < old.length && (tail === undefined || !all.endsWith(tail));
      if (before || after) edit = grown(edit, Number(before), Number(after));
      else {
        encoded.push({ ...edit, code: all.slice(head?.length, all.length - (tail?.length ?? 0)) });
        break;
      }
    }
  }
  return encoded;
}

function merged(first: Splice, second: Splice, old: string): Splice {
  return {
    start: first.start,
    end: second.end,
    insert: first.insert + old.slice(first.end, second.start) + second.insert,
  };
}

/** The unchanged characters on each side of an edit, with any further blanks, which may reach the edge of a line. */
function contextOf({ start, end }: Splice, old: string, floor: number, ceiling: number): [string, string] {
  let [from, to] = [Math.max(floor, start - CONTEXT), Math.min(ceiling, end + CONTEXT)];
  while (from > floor && /[ \t\uDC00-\uDFFF]/.test(old.charAt(from))) from--;
  while (to < ceiling && /[ \t\uD800-\uDBFF]/.test(old.charAt(to - 1))) to++;
  return [(from > 0 ? FILLER : "") + old.slice(from, start), old.slice(end, to) + (to < old.length ? FILLER : "")];
}
