import { sum } from "../../base/lists";
import type { Split } from "../../cases/case";
import type { Candidate } from "../../engine/evaluation/evaluator";
import type { Result } from "../../engine/evaluation/result";
import { forecast } from "../../jobs/forecast";
import type { PlanInput, RunContext } from "../../jobs/job";
import { describeCost, type Measured, measuredFrom } from "../../jobs/measured";
import type { Cap, Plan } from "../../runs/events";
import { endedAtCap, standingPlans } from "../../runs/plans";
import { planOf } from "../../runs/view";
import { capTooSmall } from "./cap-too-small";
import { FEWEST_CASES, leastCap, MEASURING_SHARE, planSearch, type SplitSizes } from "./plan";
import { MEASURES_FROM_VERSION } from "./search/strategies/table";
import { sizesOf, testSetNotices } from "./split";

/** Under a cap in dollars, a search is planned from what its first validation cases really cost. */

const STAGE = "first cases";
/** The next case is taken to cost up to this many times the most expensive so far. */
const NEXT_CASE = 1.5;
/**
 * The smallest plan has room to spare: a search can still try one candidate on this share of it. Once the share for
 * measuring is spent, only a cap below that is refused.
 */
const BARE_SHARE = 0.7;

export interface SearchPlan {
  plan: Plan;
  /** What the plan was made from. Without `measured`, it is the plan that the run started with. */
  input: PlanInput;
}

/** The search needs these cases anyway, so measuring costs no extra call. Interrupts a run whose cap is too small. */
export async function planFromFirstCases(run: RunContext, original: Candidate, split: Split): Promise<SearchPlan> {
  const sizes = sizesOf(split);
  const { suite, models, variations, journal } = run;
  const { started } = journal.view;
  const input = { suite, models, variations, search: started.search };
  const measures = started.plan.cap.usd !== undefined && (started.search?.version ?? 0) >= MEASURES_FROM_VERSION;
  if (!measures && !journal.earlier.some(endedAtCap)) return { plan: started.plan, input };

  // A resumed search keeps its course, and so its plan, even under a higher cap.
  const recorded = standingPlans(journal.earlier).find(({ stage }) => stage === STAGE);
  const cap = recorded?.plan.cap ?? journal.view.cap;
  const measured = await measure(run, input, original, split.validation.slice(0, FEWEST_CASES), sizes, cap);
  const known = { ...input, measured };
  if (recorded) return { plan: recorded.plan, input: known };
  if (!measured) return { plan: started.plan, input };

  const plan = planSearch(known, sizes, cap);
  const reason = describeCost(journal.view, "case", measured.usdPerCase);
  const before = testSetNotices(suite, split, planOf(journal.view));
  const now = testSetNotices(suite, split, plan);
  const outdates = before.filter((each) => !now.includes(each));
  journal.emit({ type: "planned", stage: STAGE, reason, plan, ...(outdates.length > 0 && { outdates }) });
  for (const message of now) if (!before.includes(message)) journal.emit({ type: "notice", message });
  return { plan, input: known };
}

/** Runs cases in growing groups, each as large as the share for measuring is sure to cover. */
async function measure(
  run: RunContext,
  input: PlanInput,
  original: Candidate,
  cases: Split["validation"],
  sizes: SplitSizes,
  cap: Cap,
): Promise<Measured | undefined> {
  const { inputUsd } = forecast(input, 0);
  const saving = inputUsd.fresh - inputUsd.cached;
  const share = MEASURING_SHARE * (cap.usd ?? Number.POSITIVE_INFINITY);
  let results: Result[] = [];
  let measured: Measured | undefined;

  for (let size = 1; results.length < cases.length; ) {
    results = await run.evaluator.sample(original, cases.slice(0, results.length + size));
    measured = measuredFrom(results, saving);
    const costs = results.map(({ usd }) => usd);
    const spent = sum(costs);
    const covered = spent === 0 ? cases.length : Math.floor((share - spent) / (NEXT_CASE * Math.max(...costs)));
    size = covered > 0 ? covered : results.length;
    if (!measured || (covered > 0 && results.length < cases.length)) continue;

    // Unless the first case paid to write the provider's cache, only a second shows whether the rest are cheaper.
    const hoped =
      results.length === 1 && measured.firstCaseUsd === 0
        ? { ...measured, usdPerCase: Math.max(0, measured.usdPerCase - saving) }
        : measured;
    const isLate = spent > share && results.length > 1;
    if (!covers(cap, { ...input, measured: hoped }, sizes, isLate ? BARE_SHARE : 1))
      throw capTooSmall(run, { ...input, measured }, sizes);
  }
  return measured;
}

function covers(cap: Cap, input: PlanInput, sizes: SplitSizes, share: number): boolean {
  const least = leastCap(input, sizes, cap, share);
  return least.usd <= (cap.usd ?? least.usd) && least.calls <= (cap.calls ?? least.calls);
}
