import { mean, sum } from "../../base/lists";
import { count, dollars } from "../../base/text/wording";
import type { CaseOn } from "../../cases/case";
import type { Candidate } from "../../engine/evaluation/evaluator";
import { type Finalist, scoreFinalists } from "../../engine/evaluation/held-out";
import type { RunContext } from "../../jobs/job";
import type { Cap, EventOf } from "../../runs/events";
import { planOf } from "../../runs/view";
import { ampleTests } from "./estimate";
import { MEASURED_MARGIN, type Pacing } from "./pacing";
import { FEWEST_CASES } from "./plan";
import { unlessSpent } from "./search/rounds";

/** Fits the final test to the dollars that the search left. Only costs decide its size, and never a score. */

/** Fewer held-out cases than this can prove nothing, so a run stops for a higher cap instead. */
const FEWEST_TESTS = 6;
/** The share of the dollars left that one group of cases is expected to take. */
const GROUP_SHARE = 1 / 3;

/** Records the test's size and costs, since a run that is resumed after its search does not go through it again. */
export function planFinalTest(run: RunContext, pacing: Pacing, winner: Candidate, tests: number): void {
  const { plan, headroomUsd } = pacing;
  const usdPerTest = pacing.usdPerTest(winner);
  const { usd: capUsd } = plan.cap;
  if (!pacing.adapts || capUsd === undefined || usdPerTest === 0 || tests === 0) return;

  const { used } = run.gate;
  const runsOnePrompt = winner.id === 0 && !pacing.hasBaseline;
  const wanted = Math.max(plan.cases.test, runsOnePrompt ? 0 : ampleTests(run.suite, plan.cap, tests));
  const affordable = Math.floor((capUsd - used.usd - headroomUsd) / (usdPerTest * MEASURED_MARGIN));
  const test = Math.min(wanted, Math.max(FEWEST_TESTS, affordable));
  const tested = runsOnePrompt ? [0] : [0, winner.id];
  const callsPerTest = sum(tested.map((id) => run.evaluator.callsPerCase(id) ?? 1));
  const calls = Math.round(used.calls + test * callsPerTest);
  const estimate = {
    calls,
    usd: Math.min(capUsd, used.usd + test * usdPerTest),
    minutes: (plan.estimate.minutes * calls) / plan.estimate.calls,
  };
  run.journal.emit({
    type: "planned",
    stage: "test",
    reason: `The search took ${dollars(used.usd)}, and a test case costs about ${dollars(usdPerTest)}.`,
    plan: { ...plan, cases: { ...plan.cases, test }, estimate },
    costs: { searchUsd: used.usd, usdPerTest, headroomUsd },
  });
}

/** The held-out cases that the verdict rests on. Under a dollar cap they are run here, for as long as the dollars last. */
export async function heldOutCases(
  run: RunContext,
  finalists: readonly Finalist[],
  all: readonly CaseOn<"test">[],
): Promise<CaseOn<"test">[]> {
  const { view, emit } = run.journal;
  const cases = all.slice(0, planOf(view).cases.test);
  if (!view.planned?.costs) return cases;

  const { costs, plan } = view.planned;
  const paid: number[] = [];
  const runUnder = ({ usd = Number.POSITIVE_INFINITY }: Cap): Promise<void> =>
    unlessSpent(runGroups(finalists, cases, { ...costs, capUsd: usd }, paid), undefined);
  // A run that is resumed under a higher cap keeps its course, unless that course gave no verdict.
  await runUnder(plan.cap);
  if (paid.length < FEWEST_TESTS) await runUnder(view.cap);
  const tested = cases.slice(0, Math.max(paid.length, FEWEST_TESTS));
  await scoreFinalists(finalists, tested);
  if (tested.length < cases.length) {
    const message = `The budget ran out after ${tested.length} of ${count(cases.length, "held-out case")}, so the verdict rests on those.`;
    emit({ type: "notice", message });
  }
  return tested;
}

/** Adds each case's cost to `paid`. The groups shrink with the dollars, so a rise in costs leaves few cases half done. */
async function runGroups(
  finalists: readonly Finalist[],
  cases: readonly CaseOn<"test">[],
  { capUsd, searchUsd, usdPerTest, headroomUsd }: NonNullable<EventOf<"planned">["costs"]> & { capUsd: number },
  paid: number[],
): Promise<void> {
  while (paid.length < cases.length) {
    const latest = paid.length < FEWEST_TESTS ? null : mean(paid.slice(-FEWEST_CASES));
    const affordable = Math.floor((capUsd - searchUsd - sum(paid) - headroomUsd) / (latest || usdPerTest));
    if (affordable < 1) return;
    // The first group is small, since test cases may cost more than the search's did.
    const size = Math.min(Math.ceil(affordable * GROUP_SHARE), paid.length === 0 ? FEWEST_TESTS : cases.length);
    const group = cases.slice(paid.length, paid.length + size);
    const results = await scoreFinalists(finalists, group);
    paid.push(...group.map((_, at) => sum(results.map((row) => row[at]?.usd ?? 0))));
  }
}
