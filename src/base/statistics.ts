import { sum, tally } from "./lists";

/**
 * The normal quantile for each look at one winner. The first is that of a 95% interval, which proves a false gain 2.5% of
 * the time. Each later look gets half the chance of the one before, so all of them together stay under 5%.
 */
const Z_OF_LOOK = [1.959964, 2.241403, 2.497705, 2.734369, 2.955167, 3.162818];
export const MOST_LOOKS = Z_OF_LOOK.length;
/** The loss against a baseline model that still counts as no worse, unless the user gives another. */
export const DEFAULT_MARGIN = 0.05;
/** The 80th percentile. */
const Z_POWER = 0.841621;

function zOf(look: number): number {
  return Z_OF_LOOK[look - 1] ?? Number.POSITIVE_INFINITY;
}

/** The confidence of a look's interval: 95%, 97.5%, 98.75% and so on. */
export function confidenceOf(look: number): number {
  return 1 - 0.1 / 2 ** look;
}

/** A case has a stratum, which is its label, only where the score is balanced. */
type Stratified = { stratum?: string };
type Scored = (Stratified & { score: number | null; atFault?: boolean }) | undefined;

/** Weights with a mean of 1, under which every stratum counts the same. */
export function weightsOf(items: readonly Stratified[]): number[] {
  const sizes = tally(items.map(({ stratum = "" }) => stratum));
  return items.map(({ stratum = "" }) => items.length / sizes.size / (sizes.get(stratum) ?? 1));
}

/** The mean score of the results that have one. */
export function meanScore(results: readonly NonNullable<Scored>[]): number | null {
  const scored = results.filter(({ score }) => score !== null);
  const weighted = weightsOf(scored).map((weight, at) => weight * (scored[at]?.score ?? 0));
  return scored.length === 0 ? null : sum(weighted) / scored.length;
}

/**
 * Two texts' scores on one case. An error that only one text causes scores 0, or on a scale that goes lower, a point
 * under the other text. Any other error says nothing about which is better.
 */
export function scoresOf(before: Scored, after: Scored): [number, number] | undefined {
  const [from, to] = [before?.score ?? null, after?.score ?? null];
  const under = (other: number): number => (other < 0 ? other - 1 : 0);
  if (from !== null && to !== null) return [from, to];
  if (from !== null && after?.atFault) return [from, under(from)];
  return to !== null && before?.atFault ? [under(to), to] : undefined;
}

/** `after` minus `before`, weighted, for each case that tells them apart. */
export function differences(before: readonly Scored[], after: readonly Scored[]): number[] {
  const gains = after.flatMap((result, at) => {
    const scores = scoresOf(before[at], result);
    return scores ? [{ gain: scores[1] - scores[0], stratum: result?.stratum }] : [];
  });
  return weightsOf(gains).map((weight, at) => weight * (gains[at]?.gain ?? 0));
}

/** The mean and its standard error. */
export function meanAndError(values: readonly number[]): { mean: number; error: number } {
  const mean = sum(values) / Math.max(1, values.length);
  const variance = sum(values.map((value) => (value - mean) ** 2)) / Math.max(1, values.length - 1);
  return { mean, error: Math.sqrt(variance / Math.max(1, values.length)) };
}

/**
 * The interval of the mean of paired differences: 95% at the first look, and wider at each later one.
 *
 * A plain t interval has no width when every case moved alike, and would call three lucky cases proof. So one made-up
 * gain and one made-up loss, as large as the largest seen, join the sample first. For pass-or-fail scores this is
 * Bonett and Price's adjustment for paired proportions.
 */
export function pairedInterval(paired: readonly number[], bound = 1, look = 1): [number, number] {
  const largest = paired.reduce((most, difference) => Math.max(most, Math.abs(difference)), 0) || 1;
  const { mean, error } = meanAndError([...paired, largest, -largest]);
  const margin = tQuantile(zOf(look), paired.length + 1) * error;
  return [Math.max(-bound, mean - margin), Math.min(bound, mean + margin)];
}

/** Student's t for a normal quantile, by the Cornish–Fisher expansion. At 95%, within 1% from two degrees of freedom. */
function tQuantile(z: number, degrees: number): number {
  const terms = [
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return z + sum(terms.map((term, at) => term / degrees ** (at + 1)));
}

/** What a gain's interval proves. */
export function provenBy([low, high]: readonly [number, number]): "better" | "worse" | "unproven" {
  return low > 0 ? "better" : high < 0 ? "worse" : "unproven";
}

/** How many of this number of pass-or-fail cases must be fixed, with none broken, for the interval to exclude 0. */
export function fewestFixesToProve(cases: number): number | undefined {
  for (let fixed = 1; fixed <= cases; fixed++) {
    if (pairedInterval(Array.from({ length: cases }, (_, at) => Number(at < fixed)))[0] > 0) return fixed;
  }
  return undefined;
}

/** About how many cases in all would show, at the look after this one and in four tries of five, a lead of the size seen. */
export function casesToProve(cases: number, lead: number, [low, high]: readonly [number, number], look = 1): number {
  const error = (high - low) / 2 / zOf(look);
  return Math.ceil(cases * (((zOf(look + 1) + Z_POWER) * error) / lead) ** 2);
}
