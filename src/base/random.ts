import { digest } from "./digest";
import { sum } from "./lists";

/** Returns numbers in [0, 1). */
export type Random = () => number;

/**
 * A separate random stream for each list of keys, so that no decision depends on the order in which others were drawn.
 */
export function seeded(...keys: (string | number)[]): Random {
  let drawn = 0;
  return () => Number.parseInt(digest([keys, drawn++]).slice(0, 12), 16) / 2 ** 48;
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

/** One of the items, with probability in proportion to its weight. */
export function weightedPick<T>(weights: ReadonlyMap<T, number>, random: Random): T | undefined {
  let point = random() * sum([...weights.values()]);
  for (const [item, weight] of weights) {
    point -= weight;
    if (point < 0) return item;
  }
  return undefined;
}

export function oneOf<T>(items: readonly T[], random: Random): T | undefined {
  return items[Math.floor(random() * items.length)];
}
