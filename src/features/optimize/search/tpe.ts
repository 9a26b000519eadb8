import { type Random, weightedPick } from "../../../base/random";

/** One pick for each dimension, and how it scored. */
export interface Trial {
  picks: readonly number[];
  score: number;
}

const RANDOM_TRIALS = 4;
const GOOD_SHARE = 0.25;
const SAMPLES = 8;

/**
 * The tree-structured Parzen estimator (Bergstra et al., 2011) for categorical dimensions. It samples from what the
 * good trials picked, and returns the sample with the highest ratio of its likelihood among the good trials to its
 * likelihood among the rest.
 */
export function nextPicks(sizes: readonly number[], trials: readonly Trial[], random: Random): number[] {
  if (trials.length < RANDOM_TRIALS) return sizes.map((size) => Math.floor(random() * size));
  const ranked = trials.toSorted((a, b) => b.score - a.score);
  const good = ranked.splice(0, Math.ceil(ranked.length * GOOD_SHARE));
  const density = (among: readonly Trial[], dimension: number, pick: number): number =>
    (among.filter(({ picks }) => picks[dimension] === pick).length + 1) / (among.length + (sizes[dimension] ?? 1));

  const draws = Array.from({ length: SAMPLES }, () =>
    sizes.map((size, dimension) => {
      const weights = Array.from({ length: size }, (_, pick) => [pick, density(good, dimension, pick)] as const);
      return weightedPick(new Map(weights), random) ?? 0;
    }),
  );
  const promise = (picks: readonly number[]): number =>
    picks.reduce(
      (ratio, pick, dimension) => (ratio * density(good, dimension, pick)) / density(ranked, dimension, pick),
      1,
    );
  return draws.reduce((first, draw) => (promise(draw) > promise(first) ? draw : first));
}
