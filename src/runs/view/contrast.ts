import { groupBy } from "../../base/lists";
import { provenBy } from "../../base/statistics";
import type { EventOf, HeldOut } from "../events";
import type { CaseResult, RunView } from "./index";
import { comparePairs, pairOf, type ResultPair } from "./paired";

/** Two runs' results on the cases that both scored. */
export interface Contrast {
  /** `null` if the runs share no such case. */
  paired: HeldOut | null;
  verdict: "better" | "worse" | "unproven";
  pairs: ResultPair[];
}

/** Results by their case's content, since a case's number changes when a row is added. */
function byContent(view: RunView, results: readonly CaseResult[]): Map<string, [EventOf<"case">, CaseResult][]> {
  const known = results
    .toSorted((a, b) => a.case - b.case)
    .flatMap((result): [EventOf<"case">, CaseResult][] => {
      const on = view.cases.get(result.case);
      return on ? [[on, result]] : [];
    });
  return groupBy(known, ([on]) => JSON.stringify([on.input, on.expected]));
}

export function contrastBy(resultsOf: (view: RunView) => CaseResult[], earlier: RunView, later: RunView): Contrast {
  const base = byContent(earlier, resultsOf(earlier));
  const pairs = [...byContent(later, resultsOf(later))].flatMap(([key, alike]) =>
    alike.flatMap(([on, after], at) => pairOf(on, base.get(key)?.[at]?.[1], after)),
  );
  if (pairs.length === 0) return { paired: null, verdict: "unproven", pairs };
  const paired = comparePairs(pairs, later.started.unbounded);
  return { paired, verdict: provenBy(paired.interval), pairs };
}
