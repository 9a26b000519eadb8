import { sum } from "./lists";

/** Normal quantiles: the 97.5th percentile, the 98.75th and the 80th. */
const [Z_95, Z_SECOND_LOOK, Z_POWER] = [1.959964, 2.241403, 0.841621];

type Scored = { score: number | null; atFault?: boolean } | undefined;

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

/** `after` minus `before`, for each case that tells them apart. */
export function differences(before: readonly Scored[], after: readonly Scored[]): number[] {
  return after.flatMap((result, at) => {
    const scores = scoresOf(before[at], result);
    return scores ? [scores[1] - scores[0]] : [];
  });
}

/** The mean and its standard error. */
export function meanAndError(values: readonly number[]): { mean: number; error: number } {
  const mean = sum(values) / Math.max(1, values.length);
  const variance = sum(values.map((value) => (value - mean) ** 2)) / Math.max(1, values.length - 1);
  return { mean, error: Math.sqrt(variance / Math.max(1, values.length)) };
}

/**
 * The 95% interval of the mean of paired differences.
 *
 * A plain t interval has no width when every case moved alike, and would call three lucky cases proof. So one made-up
 * gain and one made-up loss, as large as the largest seen, join the sample first. For pass-or-fail scores this is
 * Bonett and Price's adjustment for paired proportions.
 */
export function pairedInterval(paired: readonly number[], bound = 1): [number, number] {
  const largest = paired.reduce((most, difference) => Math.max(most, Math.abs(difference)), 0) || 1;
  const { mean, error } = meanAndError([...paired, largest, -largest]);
  const margin = tQuantile(paired.length + 1) * error;
  return [Math.max(-bound, mean - margin), Math.min(bound, mean + margin)];
}

/** The 97.5th percentile of Student's t, by the Cornish–Fisher expansion. Within 1% from two degrees of freedom. */
function tQuantile(degrees: number): number {
  const z = Z_95;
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

/** About how many cases in all would prove a gain of the size seen, in four tries of five. */
export function casesToProve(cases: number, gain: number, [low, high]: readonly [number, number]): number {
  const error = (high - low) / 2 / Z_95;
  return Math.ceil(cases * (((Z_SECOND_LOOK + Z_POWER) * error) / gain) ** 2);
}
