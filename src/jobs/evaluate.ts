import { mean } from "../base/lists";
import { count } from "../base/wording";
import type { Plan } from "../runs/events";
import type { Suite } from "../suite/load";
import { reportAgreement } from "./align";
import { forecast, slackOf } from "./forecast";
import type { Job } from "./job";
import { modelWrittenAmong } from "./model-written";
import { enlistOriginal } from "./original";

/** Scores the prompt as it stands, on all cases or on some. */
export const evaluate: Job = {
  name: "eval",
  reflects: () => false,

  plan(prospect) {
    const { length } = prospect.only ?? prospect.suite.cases;
    const { callsPerCase, usdPerCase, msPerCall } = forecast(prospect, 0);
    const calls = length * callsPerCase;
    const usd = usdPerCase === null ? null : length * usdPerCase;
    return capOfEvaluation(prospect.suite, length, { calls, usd, minutes: (calls * msPerCall) / 60_000 });
  },

  async perform(run) {
    const original = enlistOriginal(run);
    const { only } = run.journal.view.started;
    const cases = only?.flatMap((id) => run.suite.cases[id] ?? []) ?? run.suite.cases;
    const results = await run.evaluator.evaluate(
      original,
      cases.map((each) => ({ ...each, side: "validation" })),
    );
    run.journal.emit({ type: "rated", candidate: original.id, best: original.id });
    reportAgreement(run, [original.id], cases);
    const score = mean(results.flatMap((result) => result.score ?? []));
    if (score !== null) return { score, modelWritten: modelWrittenAmong(cases) };
    return {
      score,
      status: "failed",
      cause: { by: "provider", message: `Every case ended in an error. The first: ${results[0]?.error}` },
    };
  },
};

/** A preset sizes a search. An evaluation has the size of its data. */
export function capOfEvaluation(suite: Suite, cases: number, estimate: Plan["estimate"]): ReturnType<Job["plan"]> {
  const { calls } = estimate;
  const { budget } = suite.settings;
  const cap = typeof budget === "string" ? { calls: Math.ceil(calls * slackOf(suite)) } : budget;
  return {
    plan: { cap, searchCalls: 0, cases: { train: 0, validation: cases, test: 0 }, estimate },
    notices:
      calls > (cap.calls ?? calls)
        ? [`All cases take ${count(calls, "call")}, so the run will stop at its cap unless the cache has the rest.`]
        : [],
  };
}
