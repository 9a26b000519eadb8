import { groupBy, sum } from "../../base/lists";
import { pairedInterval, provenBy, scoresOf, weightsOf } from "../../base/statistics";
import type { Case } from "../../cases/case";
import { groupKey } from "../../cases/keys";
import type { EventOf, HeldOut } from "../events";
import type { CandidateView, CaseResult, RunView } from "./index";

/** One case's scores under two prompts. */
export interface Pair {
  on: Pick<Case, "input" | "related">;
  from: number;
  to: number;
  stratum?: string;
}

/** Both prompts' mean scores, and the interval of the gain. There must be at least one pair. */
export function comparePairs(pairs: readonly Pair[], unbounded = false, look = 1): HeldOut {
  const weights = weightsOf(pairs);
  const weighted = pairs.map(({ on, from, to }, at) => {
    const weight = weights[at] ?? 1;
    return { on, from: weight * from, to: weight * to };
  });
  // Related cases and duplicates are one piece of evidence, weighted by how many they are.
  const clusters = [...groupBy(weighted, ({ on }) => groupKey(on)).values()];
  const gains = clusters.map(
    (cluster) => (sum(cluster.map(({ from, to }) => to - from)) * clusters.length) / pairs.length,
  );
  return {
    cases: pairs.length,
    before: sum(weighted.map(({ from }) => from)) / pairs.length,
    after: sum(weighted.map(({ to }) => to)) / pairs.length,
    interval: pairedInterval(gains, unbounded ? Number.POSITIVE_INFINITY : 1, look),
    ...(pairs.some(({ on }) => on.related) && { groups: clusters.length }),
  };
}

export interface ResultPair extends Pair {
  on: EventOf<"case">;
  before: CaseResult;
  after: CaseResult;
}

/** A case's two results as a pair, or nothing if they do not tell the prompts apart. */
export function pairOf(
  on: EventOf<"case"> | undefined,
  before: CaseResult | undefined,
  after: CaseResult,
): ResultPair[] {
  const scores = scoresOf(before, after);
  return on && before && scores ? [{ on, from: scores[0], to: scores[1], stratum: after.stratum, before, after }] : [];
}

/** The cases that tell two candidates of a run apart, in order. */
export function pairsOf(view: RunView, base: CandidateView, other: CandidateView): ResultPair[] {
  return [...other.results.values()]
    .sort((a, b) => a.case - b.case)
    .flatMap((after) => pairOf(view.cases.get(after.case), base.results.get(after.case), after));
}

export interface PairedVerdict {
  verdict: ReturnType<typeof provenBy>;
  test: HeldOut;
  fixed: ResultPair[];
  broken: ResultPair[];
}

/** One candidate against another, on all the cases that both have run. `undefined` if there is none. */
export function pairedVerdict(view: RunView, base: CandidateView, other: CandidateView): PairedVerdict | undefined {
  const pairs = pairsOf(view, base, other);
  if (pairs.length === 0) return undefined;
  const test = comparePairs(pairs, view.started.unbounded);
  return {
    verdict: provenBy(test.interval),
    test,
    fixed: pairs.filter(({ from, to }) => to > from),
    broken: pairs.filter(({ from, to }) => to < from),
  };
}
