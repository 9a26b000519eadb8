import { COST_MARGIN, forecast } from "../../jobs/forecast";
import type { PlanInput } from "../../jobs/job";
import type { Cap, Plan } from "../../runs/events";
import type { Suite } from "../../suite/suite";
import { leastRound, PATIENCE } from "./search/rounds";
import { strategyFor } from "./search/strategies/table";

/** The usual number of large reflections in a search that diagnoses. */
export const DIAGNOSES = 5;
/** How many evaluations a search makes for each reflection, as seen in practice. */
const RUNS_PER_REFLECTION = 30;
/** A usual round costs about this many times the cheapest possible round. */
const USUAL_ROUND = 2.5;
const AMPLE_TESTS = 100;

/** How many of the `tests` held-out cases may be run with dollars that the search leaves. */
export function ampleTests({ splits }: Suite, { calls, minutes }: Cap, tests: number): number {
  if (calls !== undefined || minutes !== undefined) return 0;
  return splits ? tests : Math.min(tests, AMPLE_TESTS);
}

/** What a run has used so far. */
export interface SearchProgress {
  calls: number;
  usd: number;
}

/** The likely calls, dollars and minutes of a whole run. `tests` is how many held-out cases there are. */
export function estimateSearch(
  input: PlanInput,
  { cap, searchCalls, cases }: Omit<Plan, "estimate">,
  tests: number,
  used: SearchProgress = { calls: 0, usd: 0 },
): Plan["estimate"] {
  const { maxExamples, strategy } = input.suite.settings;
  const { diagnoses, neverStalls } = strategyFor(strategy, input.search);
  const costs = forecast(input, Math.min(maxExamples, cases.train) / 2);
  const { callsPerCase, usdPerCase, baselineUsd, msPerCall } = costs;
  const { validation } = cases;
  const done = used.calls / callsPerCase;

  // A search ends with less than a round's calls left, or on a stall.
  const round = leastRound(cases.train, validation);
  const usual = neverStalls ? Number.POSITIVE_INFINITY : validation + evaluationsUntilStall(input, round);
  const untilStall = done < usual ? usual : done + 2 * USUAL_ROUND * round;
  const byMinutes = ((cap.minutes ?? Number.POSITIVE_INFINITY) * 60_000) / msPerCall / callsPerCase - 2 * cases.test;
  const allowed = Math.min(searchCalls / callsPerCase, Math.max(byMinutes, validation + round));
  const likely = Math.min(allowed - round / 2, untilStall);
  const reflectionsUsd = Math.max(
    Math.ceil(likely / RUNS_PER_REFLECTION) * costs.usdPerReflection,
    diagnoses ? Math.min(DIAGNOSES, likely / validation) * costs.usdToRead(cases.train + validation) : 0,
  );

  const perCase = usdPerCase ?? 0;
  const perTest = 2 * perCase + baselineUsd;
  const perEvaluation = perCase + reflectionsUsd / likely;
  let toCome = Math.max(0, likely - done);
  let test = cases.test;
  if (cap.usd !== undefined && perCase > 0) {
    const free = cap.usd - used.usd - costs.headroomUsd;
    const affordable = (free - test * perTest * COST_MARGIN) / perEvaluation - round / 2;
    toCome = Math.min(toCome, Math.max(affordable, validation + round - done, 0));
    const leftOver = (free - toCome * perEvaluation) / perTest;
    test = Math.max(test, Math.min(ampleTests(input.suite, cap, tests), leftOver));
  }
  const calls = Math.round(used.calls + (toCome + 2 * test) * callsPerCase);
  const usd = used.usd + toCome * perEvaluation + test * perTest;
  return {
    calls,
    usd: usdPerCase === null ? null : Math.min(usd, cap.usd ?? usd),
    minutes: Math.min((calls * msPerCall) / 60_000, cap.minutes ?? Number.POSITIVE_INFINITY),
  };
}

/** `round` is the cheapest round: a few training cases, and one candidate on the validation cases. */
function evaluationsUntilStall({ suite: { settings }, search, measured }: PlanInput, round: number): number {
  const { diagnoses } = strategyFor(settings.strategy, search);
  // Each large reflection gives one candidate to score. The estimate that the user agrees to is higher: it allows for a
  // reflector that gains nothing, and for the other moves that then take over.
  if (measured && diagnoses && settings.patience === undefined) return DIAGNOSES * round;
  // A search that diagnoses makes its gains in a few small rounds, and any other in about two usual ones.
  return ((settings.patience ?? PATIENCE) + (diagnoses ? 0 : 2)) * USUAL_ROUND * round;
}
