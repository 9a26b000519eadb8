export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** `null` for an empty list, since having measured nothing is not a score of 0. */
export function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : sum(values) / values.length;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** By binary search, the number of leading items that pass `test`. Every item that passes must precede those that fail. */
export function partitionPoint<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = items[middle];
    if (item !== undefined && test(item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The lengths of the common prefix and the common suffix of two lists or texts. The two never overlap. */
export function commonEnds<T>(
  left: ArrayLike<T>,
  right: ArrayLike<T>,
  isSame: (left: T | undefined, right: T | undefined) => boolean = (a, b) => a === b,
): { head: number; tail: number } {
  const shortest = Math.min(left.length, right.length);
  let [head, tail] = [0, 0];
  while (head < shortest && isSame(left[head], right[head])) head++;
  while (head + tail < shortest && isSame(left[left.length - 1 - tail], right[right.length - 1 - tail])) tail++;
  return { head, tail };
}

/** How often each item occurs. */
export function tally<T>(items: readonly T[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** The first of each group, then the second of each, and so on. */
export function inTurns<T>(groups: readonly (readonly T[])[]): T[] {
  return groups
    .flatMap((group) => group.map((item, turn) => ({ item, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ item }) => item);
}
