import { groupBy } from "../../base/lists";
import { provenBy } from "../../base/statistics";
import type { EventOf, HeldOut } from "../events";
import type { CaseResult, RunView } from "./index";
import { comparePairs } from "./paired";

interface Scored {
  on: EventOf<"case">;
  result: CaseResult & { score: number };
}

/** Two runs' results on the cases that both scored. */
export interface Contrast {
  /** `null` if the runs share no such case. */
  paired: HeldOut | null;
  verdict: "better" | "worse" | "unproven";
  pairs: { before: Scored; after: Scored }[];
}

/** Results by their case's content, since a case's number changes when a row is added. */
function byContent(view: RunView, results: readonly CaseResult[]): Map<string, Scored[]> {
  const scored = results
    .toSorted((a, b) => a.case - b.case)
    .flatMap(({ score, ...result }) => {
      const on = view.cases.get(result.case);
      return on && score !== null ? [{ on, result: { ...result, score } }] : [];
    });
  return groupBy(scored, ({ on }) => JSON.stringify([on.input, on.expected]));
}

export function contrastBy(resultsOf: (view: RunView) => CaseResult[], earlier: RunView, later: RunView): Contrast {
  const base = byContent(earlier, resultsOf(earlier));
  const pairs = [...byContent(later, resultsOf(later))].flatMap(([key, alike]) =>
    alike.flatMap((after, at) => {
      const before = base.get(key)?.[at];
      return before ? [{ before, after }] : [];
    }),
  );
  if (pairs.length === 0) return { paired: null, verdict: "unproven", pairs };
  const paired = comparePairs(
    pairs.map(({ before, after }) => ({ on: after.on, from: before.result.score, to: after.result.score })),
    later.started.unbounded,
  );
  return { paired, verdict: provenBy(paired.interval), pairs };
}
