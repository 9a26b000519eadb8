import { groupBy, mean } from "../../base/lists";
import type { CandidateView, CaseResult, RunView } from "./index";
import { scoreText } from "./wording";

/** A run's scores by rule, and by flavour or group. */

export interface BreakdownRow {
  /** "rule", a level of flavours, or "group". */
  by: string;
  name: string;
  cases: number;
  /** The user's own prompt's score on the same cases, beside a candidate's. */
  before?: number | null;
  score: number | null;
}

/**
 * Scores by rule and tag, over the cases that both the candidate and the original scored. Training cases are left out,
 * since the search favours the failing ones.
 */
export function breakdownOf(view: RunView, candidate: CandidateView | undefined): BreakdownRow[] {
  const { checks, rules = [] } = view.started;
  const original = view.candidates.get(0);
  const pairs = [...(candidate?.results.values() ?? [])].flatMap((after) => {
    const [on, before] = [view.cases.get(after.case), original?.results.get(after.case)];
    const counts = on && on.side !== "train" && after.score !== null && before && before.score !== null;
    return counts ? [{ tags: Object.entries(on.tags ?? {}), before, after }] : [];
  });
  const share = (
    by: string,
    name: string,
    among: typeof pairs,
    pick: (result: CaseResult) => number | null | undefined,
  ): BreakdownRow => {
    const scores = (side: "before" | "after"): number[] => among.flatMap((pair) => pick(pair[side]) ?? []);
    const before = candidate === original ? undefined : mean(scores("before"));
    return { by, name, cases: scores("after").length, before, score: mean(scores("after")) };
  };
  const tagged = pairs.flatMap((pair) => pair.tags.map(([level, name]) => ({ ...pair, level, name })));
  const byTag = [...groupBy(tagged, ({ level, name }) => `${level}\n${name}`)].sort(([a], [b]) => a.localeCompare(b));
  return [
    ...rules.map((at) => share("rule", checks[at] ?? "", pairs, (result) => result.checks[at])),
    ...byTag.map(([, among]) => share(among[0]?.level ?? "", among[0]?.name ?? "", among, ({ score }) => score)),
  ].filter(({ cases }) => cases > 0);
}

/** A table for each of rule, level and group, with its heading. */
export function breakdownTables(
  view: RunView,
  candidate: CandidateView | undefined,
): { title: string; rows: string[][] }[] {
  const compared = candidate !== undefined && candidate.id !== 0;
  return [...groupBy(breakdownOf(view, candidate), ({ by }) => by)].map(([by, shares]) => ({
    title: `By ${by}`,
    rows: [
      [by, "cases", ...(compared ? ["yours", `#${candidate.id}`] : ["score"])],
      ...shares.map(({ name, cases, before, score }) => [
        name,
        String(cases),
        ...(compared ? [before, score] : [score]).map((each) => scoreText(view.started, each)),
      ]),
    ],
  }));
}
