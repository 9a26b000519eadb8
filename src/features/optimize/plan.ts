import { Problem } from "../../base/problem";
import { count, dollars } from "../../base/text/wording";
import type { SplitName } from "../../cases/case";
import { type Forecast, forecast, slackOf } from "../../jobs/forecast";
import type { PlanInput } from "../../jobs/job";
import type { Plan } from "../../runs/events";
import type { BudgetPreset } from "../../suite/schema";
import { leastRound, PATIENCE } from "./search/rounds";
import { strategyFor } from "./search/strategies/table";

type Sizes = Record<SplitName, number>;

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
const FEWEST_CASES = 10;
const MOST = { validation: 200, test: 500 };
/** How many evaluations a search makes for each reflection, as seen in practice. */
const RUNS_PER_REFLECTION = 30;
/** The usual number of large reflections in a search that diagnoses, and the most of a dollar cap that is kept for them. */
export const DIAGNOSES = 5;
const DIAGNOSES_SHARE = 0.5;
/** A usual round costs about this many times the cheapest possible round. */
const USUAL_ROUND = 2.5;
/** The margin on forecast dollars. */
export const COST_MARGIN = 1.25;

/** Shares a budget between the search and the final test, and refuses one that could not finish a single round. */
export function planSearch(input: PlanInput, sizes: Sizes): Plan {
  const { suite } = input;
  const { budget, maxExamples, patience = PATIENCE, strategy } = suite.settings;
  const costs = forecast(input, Math.min(maxExamples, sizes.train) / 2);
  const { diagnoses, neverStalls } = strategyFor(strategy, input.search);
  const usdPerDiagnosis = diagnoses ? costs.usdToRead(sizes.train + sizes.validation) : 0;
  const { callsPerCase, usdPerCase, usdPerReflection, msPerCall } = costs;

  // A test set that the user gave is used whole. A test set that Burnish split off is cut to fit the budget.
  const fewestTests = suite.splits ? sizes.test : Math.min(sizes.test, FEWEST_CASES);
  const fewestValidation = Math.min(sizes.validation, FEWEST_CASES);
  const leastSearch = fewestValidation + leastRound(sizes.train, fewestValidation);

  let test: number;
  let runs: number;
  if (typeof budget === "string") {
    test = Math.max(fewestTests, Math.min(sizes.test, PRESETS[budget].test));
    runs = PRESETS[budget].search + 2 * test;
  } else {
    runs = affordableRuns(
      input,
      costs,
      DIAGNOSES * usdPerDiagnosis,
      leastSearch + 2 * fewestTests,
      PRESETS.heavy.search + 2 * Math.max(fewestTests, Math.min(sizes.test, PRESETS.heavy.test)),
    );
    test = Math.max(fewestTests, Math.floor(Math.min(sizes.test, MOST.test, runs / 4, (runs - leastSearch) / 2)));
  }
  const search = runs - 2 * test;
  const enough = diagnoses ? Math.min(search / 5, 10 + search / 10) : search / 5;
  const validation = Math.max(fewestValidation, Math.floor(Math.min(sizes.validation, MOST.validation, enough)));

  // Where a case takes a varying number of calls, a preset leaves the final test room for more than the usual.
  const slack = typeof budget === "string" ? Math.min(MOST_SLACK, slackOf(suite)) : 1;
  const cap = typeof budget === "string" ? { calls: Math.ceil((search + 2 * test * slack) * callsPerCase) } : budget;
  // A search ends with less than a round's calls left, or on a stall.
  const round = leastRound(sizes.train, validation);
  // A search that diagnoses makes its gains in a few small rounds, and any other in about two usual ones.
  const rounds = patience + (diagnoses ? 0 : 2);
  const untilStall = neverStalls ? search : validation + rounds * USUAL_ROUND * round;
  const likelySearch = Math.min(search - round / 2, untilStall);
  const calls = Math.round((likelySearch + 2 * test) * callsPerCase);
  const reflectionsUsd = Math.max(
    Math.ceil(likelySearch / RUNS_PER_REFLECTION) * usdPerReflection,
    Math.min(DIAGNOSES, likelySearch / validation) * usdPerDiagnosis,
  );
  const usd = usdPerCase === null ? null : (likelySearch + 2 * test) * usdPerCase + reflectionsUsd;
  return {
    cap,
    // With no cap on calls, the dollars or minutes really spent end the search, so the forecast must not.
    searchCalls:
      cap.calls === undefined
        ? Math.max(search, PRESETS.heavy.search) * callsPerCase
        : cap.calls - Math.ceil(2 * test * slack * callsPerCase),
    cases: { train: sizes.train + (diagnoses ? sizes.validation - validation : 0), validation, test },
    estimate: {
      calls,
      usd: usd === null ? null : Math.min(usd, cap.usd ?? usd),
      minutes: Math.min((calls * msPerCall) / 60_000, cap.minutes ?? Number.POSITIVE_INFINITY),
    },
  };
}

/**
 * How many evaluations the suite's caps allow, or `plenty` if no cap limits them. Refuses a cap that allows fewer than
 * `least`.
 */
function affordableRuns(
  { suite }: PlanInput,
  costs: Forecast,
  diagnosesUsd: number,
  least: number,
  plenty: number,
): number {
  const { calls, usd, minutes } = typeof suite.settings.budget === "string" ? {} : suite.settings.budget;
  const refuse = (given: string, needed: string, hint = ""): Problem =>
    new Problem(
      `A budget of ${given} is too small for one round and the final test. The least that would do is ${needed}.${hint}`,
      suite.at("budget"),
    );

  const byCalls = calls === undefined ? plenty : Math.floor(calls / costs.callsPerCase);
  if (byCalls < least) throw refuse(count(calls ?? 0, "call"), count(least * costs.callsPerCase, "call"));

  const perRun = (costs.usdPerCase ?? 0) * COST_MARGIN;
  const fixed = costs.worstUsd + costs.usdPerReflection;
  const byUsd = usd === undefined || perRun === 0 ? byCalls : Math.floor((usd - fixed) / perRun);
  if (byUsd < least) {
    // The margin covers two things: a larger cap also raises the reply limit, and the amount shown is rounded to two
    // digits.
    const needed = (least * perRun + fixed) * 1.25;
    throw refuse(dollars(usd ?? 0), `about ${dollars(needed)}`, ' A lower "maxTokens" on the model also helps.');
  }
  // The pace is only a guess, so minutes size the run and never refuse it.
  const byMinutes =
    minutes === undefined ? byCalls : Math.floor((minutes * 60_000) / costs.msPerCall / costs.callsPerCase);
  // Large reflections shrink to fit a small cap, so they too size the run and never refuse it.
  const forDiagnoses =
    usd === undefined || perRun === 0 ? 0 : Math.ceil(Math.min(diagnosesUsd, usd * DIAGNOSES_SHARE) / perRun);
  return Math.max(least, Math.min(byCalls, byUsd - forDiagnoses, byMinutes));
}
