import { count } from "../../base/text/wording";
import { GradingError } from "../check";

/**
 * Compares two sequences, such as words or characters. The exact methods are bit-parallel: they take the shorter
 * sequence in blocks of 32 items, and pass over the longer once for each block.
 */

const BLOCK = 32;
/** The most that the two lengths may multiply to. That takes about two seconds. */
const MOST_PAIRS = 1e10;

interface Unmatched {
  /** The items as numbers under `symbols`, without those that both sequences start or end with. */
  short: Int32Array;
  long: Int32Array;
  symbols: number;
  /** How many items were left out of each. */
  shared: number;
}

function unmatched(one: ArrayLike<string>, other: ArrayLike<string>): Unmatched {
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  let [head, tail] = [0, 0];
  while (head < short.length && short[head] === long[head]) head++;
  while (head + tail < short.length && short[short.length - 1 - tail] === long[long.length - 1 - tail]) tail++;
  const shared = head + tail;
  if ((short.length - shared) * (long.length - shared) > MOST_PAIRS)
    throw new GradingError(
      `The output and the value are too long to compare: they have ${count(one.length, "item")} and ${count(other.length, "item")}, and the limit is 100,000 by 100,000. Use rouge-1 or chrf.`,
    );
  const numbers = new Map<string | undefined, number>();
  const numbered = (items: ArrayLike<string>): Int32Array =>
    new Int32Array(items.length - shared).map((_, at) => {
      const item = items[head + at];
      if (!numbers.has(item)) numbers.set(item, numbers.size);
      return numbers.get(item) ?? 0;
    });
  return { short: numbered(short), long: numbered(long), symbols: numbers.size, shared };
}

/** For each block, a mask for each symbol, with a bit set wherever the block has that symbol. */
function* blocksOf({ short, symbols }: Unmatched): Generator<{ masks: Int32Array; size: number }> {
  const masks = new Int32Array(symbols);
  for (let start = 0; start < short.length; start += BLOCK) {
    const block = short.subarray(start, start + BLOCK);
    for (const [bit, symbol] of block.entries()) masks[symbol] = (masks[symbol] ?? 0) | (1 << bit);
    yield { masks, size: block.length };
    for (const symbol of block) masks[symbol] = 0;
  }
}

/** The length of the longest common subsequence, by the method of Crochemore and others. */
export function commonLength(one: ArrayLike<string>, other: ArrayLike<string>): number {
  const pair = unmatched(one, other);
  const { long } = pair;
  const carries = new Uint8Array(long.length);
  let length = pair.shared;
  for (const { masks, size } of blocksOf(pair)) {
    let row = -1;
    for (let at = 0; at < long.length; at++) {
      const mask = masks[long[at] ?? 0] ?? 0;
      const matched = row & mask;
      const sum = (row + matched + (carries[at] ?? 0)) | 0;
      carries[at] = (matched | (row & ~sum)) >>> 31;
      row = sum | (row & ~mask);
    }
    for (let bit = 0; bit < size; bit++) length += (~row >>> bit) & 1;
  }
  return length;
}

/** Levenshtein's distance, by Myers' method. */
export function editDistance(one: ArrayLike<string>, other: ArrayLike<string>): number {
  const pair = unmatched(one, other);
  const { short, long } = pair;
  // How each cell of the table's latest row differs from its left neighbour: bit 0 for +1, and bit 1 for -1.
  const steps = new Uint8Array(long.length).fill(1);
  for (const { masks, size } of blocksOf(pair)) {
    let [up, down] = [-1, 0];
    for (let at = 0; at < long.length; at++) {
      const step = steps[at] ?? 0;
      const mask = masks[long[at] ?? 0] ?? 0;
      const equal = mask | (step >> 1);
      const across = ((((equal & up) + up) | 0) ^ up) | equal;
      const rises = down | ~(across | up);
      const falls = up & across;
      steps[at] = ((rises >>> (size - 1)) & 1) | (((falls >>> (size - 1)) & 1) << 1);
      const risen = (rises << 1) | (step & 1);
      up = (falls << 1) | (step >> 1) | ~(mask | down | risen);
      down = risen & (mask | down);
    }
  }
  return steps.reduce((distance, step) => distance + (step & 1) - (step >> 1), short.length);
}

/** Levenshtein's distance if it is at most `most`, by Ukkonen's method. It is quick for any length if `most` is small. */
export function editDistanceUpTo(one: string, other: string, most: number): number | undefined {
  // For each diagonal of the table, how far into `one` the edits so far can get.
  let reach = new Map([[0, -1]]);
  for (let edits = 0; edits <= most; edits++) {
    const from = (diagonal: number): number => reach.get(diagonal) ?? Number.NEGATIVE_INFINITY;
    const next = new Map<number, number>();
    for (let diagonal = Math.max(-edits, -one.length); diagonal <= Math.min(edits, other.length); diagonal++) {
      const end = Math.min(one.length, other.length - diagonal);
      let at = Math.min(end, Math.max(from(diagonal) + 1, from(diagonal - 1), from(diagonal + 1) + 1));
      while (at < end && one[at] === other[at + diagonal]) at++;
      next.set(diagonal, at);
    }
    if (next.get(other.length - one.length) === one.length) return edits;
    reach = next;
  }
  return undefined;
}
