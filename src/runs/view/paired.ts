import { groupBy, sum } from "../../base/lists";
import { pairedInterval } from "../../base/statistics";
import type { Case } from "../../cases/case";
import { groupKey } from "../../cases/keys";
import type { HeldOut } from "../events";

/** One case's scores under two prompts. */
export interface Pair {
  on: Pick<Case, "input" | "related">;
  from: number;
  to: number;
}

/** Both prompts' mean scores, and the 95% interval of the gain. There must be at least one pair. */
export function comparePairs(pairs: readonly Pair[], unbounded = false): HeldOut {
  // Related cases and duplicates are one piece of evidence, weighted by how many they are.
  const clusters = [...groupBy(pairs, ({ on }) => groupKey(on)).values()];
  const gains = clusters.map(
    (cluster) => (sum(cluster.map(({ from, to }) => to - from)) * clusters.length) / pairs.length,
  );
  return {
    cases: pairs.length,
    before: sum(pairs.map(({ from }) => from)) / pairs.length,
    after: sum(pairs.map(({ to }) => to)) / pairs.length,
    interval: pairedInterval(gains, unbounded ? Number.POSITIVE_INFINITY : 1),
    ...(pairs.some(({ on }) => on.related) && { groups: clusters.length }),
  };
}
