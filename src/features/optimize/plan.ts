import { Problem } from "../../base/problem";
import { count, dollars } from "../../base/text/wording";
import type { SplitName } from "../../cases/case";
import { COST_MARGIN, type Forecast, forecast, slackOf } from "../../jobs/forecast";
import type { PlanInput } from "../../jobs/job";
import { describeNeededCap, raisedTo } from "../../jobs/needed-cap";
import type { Cap, Plan } from "../../runs/events";
import type { BudgetPreset } from "../../suite/schema";
import { DIAGNOSES, estimateSearch } from "./estimate";
import { leastRound } from "./search/rounds";
import { strategyFor } from "./search/strategies/table";

export type SplitSizes = Record<SplitName, number>;

/**
 * `search` is how many evaluations (one candidate on one case) the search may use. `test` is the most held-out cases
 * that Burnish takes from a single data file.
 */
const PRESETS: Record<BudgetPreset, { search: number; test: number }> = {
  light: { search: 300, test: 100 },
  medium: { search: 600, test: 150 },
  heavy: { search: 1200, test: 300 },
};
const MOST_SLACK = 3;
export const FEWEST_CASES = 10;
const MOST = { validation: 200, test: 500 };
/**
 * The most of a dollar cap that is kept for large reflections, and the cases that each is taken to read. The figure is
 * fixed so that more cases never leave less for the test.
 */
const DIAGNOSING = { share: 0.5, cases: 40 };
/** Under a dollar cap, the user's own test set is used whole if it takes no more than this share. */
const OWN_TEST_SHARE = 2 / 3;
/** The most of a dollar cap that goes on a baseline model's higher price. */
const BASELINE_SHARE = 0.5;
/** The share of a dollar cap that may go on finding out that the cap is too small. */
export const MEASURING_SHARE = 0.05;

/** Shares a budget between the search and the final test. A cap that is too small gets the smallest plan. */
export function planSearch(input: PlanInput, sizes: SplitSizes, budget: BudgetPreset | Cap): Plan {
  const { suite } = input;
  const costs = forecast(input, Math.min(suite.settings.maxExamples, sizes.train) / 2);
  const { diagnoses } = strategyFor(suite.settings.strategy, input.search);
  const { callsPerCase } = costs;
  const least = leastSearch(input, sizes, budget);

  let test: number;
  let runs: number;
  if (typeof budget === "string") {
    test = Math.max(least.test, Math.min(sizes.test, PRESETS[budget].test));
    runs = PRESETS[budget].search + 2 * test;
  } else {
    const plenty = PRESETS.heavy.search + 2 * (suite.splits ? sizes.test : Math.min(sizes.test, PRESETS.heavy.test));
    const { usd } = budget;
    const onBaseline =
      usd === undefined || costs.baselineUsd === 0 ? MOST.test : (usd * BASELINE_SHARE) / costs.baselineUsd;
    const rest = { ...budget, usd: usd && usd - Math.min(sizes.test, onBaseline) * costs.baselineUsd };
    runs = Math.max(least.search + 2 * least.test, affordableRuns(rest, costs, diagnoses === true, plenty));
    const room = (runs - least.search) / 2;
    const wanted = suite.splits ? (runs * OWN_TEST_SHARE) / 2 : 0;
    const share = wanted >= sizes.test ? sizes.test : Math.min(MOST.test, runs / 4);
    test = Math.max(
      least.test,
      Math.floor(Math.min(sizes.test, share, room, costs.baselineUsd > 0 && usd ? onBaseline : share)),
    );
  }
  const search = runs - 2 * test;
  const enough = diagnoses ? Math.min(search / 5, 10 + search / 10) : search / 5;
  const validation = Math.max(least.validation, Math.floor(Math.min(sizes.validation, MOST.validation, enough)));

  // Where a case takes a varying number of calls, a preset leaves the final test room for more than the usual.
  const slack = typeof budget === "string" ? Math.min(MOST_SLACK, slackOf(suite)) : 1;
  const cap = typeof budget === "string" ? { calls: Math.ceil((search + 2 * test * slack) * callsPerCase) } : budget;
  const plan = {
    cap,
    // With no cap on calls, the dollars or minutes really spent end the search, so the forecast must not.
    searchCalls:
      cap.calls === undefined
        ? Math.max(search, PRESETS.heavy.search) * callsPerCase
        : cap.calls - Math.ceil(2 * test * slack * callsPerCase),
    cases: { train: sizes.train + (diagnoses ? sizes.validation - validation : 0), validation, test },
  };
  return { ...plan, estimate: estimateSearch(input, plan, sizes.test) };
}

/** The smallest run, in cases and in evaluations for the search: one round, and then the final test. */
function leastSearch(
  { suite }: PlanInput,
  sizes: SplitSizes,
  budget: BudgetPreset | Cap,
): Record<"validation" | "test" | "search", number> {
  // A test set that the user gave is cut only to fit dollars, whose worth is not known when the cap is chosen.
  const isWhole = suite.splits && (typeof budget === "string" || budget.usd === undefined);
  const validation = Math.min(sizes.validation, FEWEST_CASES);
  return {
    validation,
    test: isWhole ? sizes.test : Math.min(sizes.test, FEWEST_CASES),
    search: validation + leastRound(sizes.train, validation),
  };
}

/** How many evaluations a cap allows, or `plenty` if it allows more. */
function affordableRuns({ calls, usd, minutes }: Cap, costs: Forecast, diagnoses: boolean, plenty: number): number {
  const limits = [calls === undefined ? plenty : calls / costs.callsPerCase];
  if (minutes !== undefined) limits.push((minutes * 60_000) / costs.msPerCall / costs.callsPerCase);
  if (usd !== undefined && costs.usdPerCase) {
    const reflections = diagnoses
      ? Math.min(DIAGNOSES * costs.usdToRead(DIAGNOSING.cases), usd * DIAGNOSING.share)
      : costs.usdPerReflection;
    limits.push((usd - costs.headroomUsd - reflections) / (costs.usdPerCase * COST_MARGIN));
  }
  return Math.floor(Math.min(...limits));
}

/** What one round and the final test take, if a case costs `doubt` times its forecast. */
export function leastCap(input: PlanInput, sizes: SplitSizes, cap: Cap, doubt = 1): Required<Cap> {
  const costs = forecast(input, 0);
  const { diagnoses } = strategyFor(input.suite.settings.strategy, input.search);
  const { validation, test, search } = leastSearch(input, sizes, cap);
  const runs = search + 2 * test;
  const perCase = (costs.usdPerCase ?? 0) * doubt;
  const reflection = diagnoses ? costs.usdToRead(FEWEST_CASES) : costs.usdPerReflection;
  const toFinish = runs * perCase + reflection * doubt + costs.headroomUsd;
  // The reflector's worst case must fit beside what is spent by then, and what is kept back for the test.
  const toReflect = (runs - validation) * perCase + costs.reflectionWorstUsd;
  const calls = runs * costs.callsPerCase * doubt;
  // The original, a candidate, and both again in the test may each miss the provider's cache once.
  const usd = Math.max(toFinish, toReflect) + test * costs.baselineUsd + 4 * (input.measured?.firstCaseUsd ?? 0);
  return { calls, usd, minutes: (calls * costs.msPerCall) / 60_000 };
}

/**
 * Refuses a cap that no replies could make large enough. Any other cap in dollars is judged once the first cases have
 * been measured. The pace is only a guess, so minutes never refuse a run.
 */
export function refuseHopelessCap(input: PlanInput, sizes: SplitSizes): void {
  const { suite } = input;
  const { budget: cap } = suite.settings;
  if (typeof cap === "string") return;
  const refuse = (given: string, advice: string): Problem =>
    new Problem(`A budget of ${given} is too small for one round and the final test. ${advice}`, suite.at("budget"));
  const { calls } = leastCap(input, sizes, cap);
  if (cap.calls !== undefined && cap.calls < calls)
    throw refuse(count(cap.calls, "call"), `The least that would do is ${count(calls, "call")}.`);

  if (cap.usd === undefined) return;
  const { worstUsd, inputUsd, callsPerCase } = forecast(input, 0);
  const isTooLong = inputUsd.fresh > MEASURING_SHARE * cap.usd && (calls / callsPerCase) * inputUsd.cached > cap.usd;
  if (worstUsd <= cap.usd && !isTooLong) return;
  const needed = raisedTo(cap, { usd: leastCap(input, sizes, cap, COST_MARGIN).usd });
  const advice = `${describeNeededCap(needed)} A model that reasons needs more.${limitAdvice(input, cap)}`;
  throw refuse(dollars(cap.usd), advice);
}

/** A reply limit that holds this share of a cap idle is worth lowering. */
const IDLE_SHARE = 0.25;

/** Points to a high `maxTokens` that takes much of a cap, as a sentence with a space before it. */
export function limitAdvice({ models: { roles } }: PlanInput, { usd }: Cap): string {
  const greedy = [roles.task, roles.reflector].find(
    (model) =>
      model?.maxTokens && !model.flexibleLimit && usd && (model.price?.(0, model.maxTokens) ?? 0) > IDLE_SHARE * usd,
  );
  return greedy ? ` A lower "maxTokens" on ${greedy.name} also helps, since each call reserves all of it.` : "";
}
