import { groupBy, sum } from "../../base/lists";
import { seeded, shuffled } from "../../base/random";
import { wordsIn } from "../../base/text/near-duplicates";

export interface Pickable {
  text: string;
  label?: string;
}

/** The most items to compare, since similarity is computed for every pair. */
const POOL = 2000;
const MOST_WORDS = 300;

/**
 * Picks a few representative items. Labels take turns, and within a label each pick is the item that best covers those
 * not yet covered.
 */
export function pickDiverse<T extends Pickable>(items: readonly T[], count: number, seed: number): T[] {
  const distinct = [...groupBy(items, ({ text }) => text.trim().toLowerCase()).values()].flatMap((same) =>
    same.slice(0, 1),
  );
  const strata = [...groupBy(distinct, ({ label }) => label).values()].map((stratum) => ranked(stratum, count, seed));
  const picked = strata
    .flatMap((stratum) => stratum.map((item, turn) => ({ item, turn })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, count);
  const chosen = new Set(picked.map(({ item }) => item));
  return items.filter((item) => chosen.has(item));
}

/**
 * Ranks one label's items. A log repeats a few lines with different numbers, so one item of each shape goes first, and
 * a rare line is not drowned out.
 */
function ranked<T extends Pickable>(items: readonly T[], count: number, seed: number): T[] {
  const shapes = [...groupBy(shuffled(items, seeded(seed, "pick")), ({ text }) => shapeOf(text).join(" ")).values()];
  const firsts = shapes.flatMap((same) => same.slice(0, 1));
  const pool = firsts.slice(0, POOL);
  const best = covering(vectorsOf(pool), count).flatMap((at) => pool[at] ?? []);
  return [...best, ...firsts.slice(POOL), ...shapes.flatMap((same) => same.slice(1))].slice(0, count);
}

function shapeOf(text: string): string[] {
  return wordsIn(text).map((word) => (/\d/.test(word) ? "0" : word));
}

/** TF-IDF vectors, normalized to length 1. */
function vectorsOf(items: readonly Pickable[]): Map<string, number>[] {
  const bags = items.map(({ text }) => [...new Set(shapeOf(text).slice(0, MOST_WORDS))]);
  const holders = groupBy(bags.flat(), (word) => word);
  return bags.map((bag) => {
    const weights = bag.map((word) => Math.log(1 + items.length / (holders.get(word)?.length ?? 1)));
    const length = Math.sqrt(sum(weights.map((weight) => weight ** 2)));
    return new Map(bag.map((word, at) => [word, (weights[at] ?? 0) / length]));
  });
}

/**
 * Lazy greedy facility location. An item's gain can only fall, so an item that still leads after its gain is recomputed
 * is the best.
 */
function covering(vectors: readonly Map<string, number>[], count: number): number[] {
  const postings = groupBy(
    vectors.flatMap((vector, at) => [...vector].map(([word, weight]) => ({ word, weight, at }))),
    ({ word }) => word,
  );
  const queue = vectors.map((vector, at) => {
    const cosines = new Float32Array(vectors.length);
    for (const [word, weight] of vector)
      for (const other of postings.get(word) ?? [])
        cosines[other.at] = (cosines[other.at] ?? 0) + weight * other.weight;
    return { at, cosines, gain: Number.MAX_VALUE, round: -1 };
  });
  let covered = new Float32Array(vectors.length);
  const picks: number[] = [];
  for (let lead = queue.shift(); lead && picks.length < count; lead = queue.shift()) {
    const { cosines } = lead;
    if (lead.round === picks.length) {
      picks.push(lead.at);
      covered = covered.map((soFar, at) => Math.max(soFar, cosines[at] ?? 0));
      continue;
    }
    const gain = covered.reduce((total, soFar, at) => total + Math.max(0, (cosines[at] ?? 0) - soFar), 0);
    const place = queue.findIndex((other) => other.gain <= gain);
    queue.splice(place < 0 ? queue.length : place, 0, { ...lead, gain, round: picks.length });
  }
  return picks;
}
