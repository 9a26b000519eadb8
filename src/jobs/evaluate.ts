import { mean } from "../base/lists";
import { count } from "../base/wording";
import { forecast } from "./forecast";
import type { Job } from "./job";
import { enlistOriginal } from "./original";

/** Scores the prompt as it stands, on all cases. */
export const evaluate: Job = {
  name: "eval",
  reflects: () => false,

  plan(prospect) {
    const { cases, settings } = prospect.suite;
    const { callsPerCase, usdPerCase, msPerCall } = forecast(prospect, 0);
    const calls = cases.length * callsPerCase;
    // A preset sizes a search. An evaluation has the size of its data.
    const cap = typeof settings.budget === "string" ? { calls } : settings.budget;
    return {
      plan: {
        cap,
        searchCalls: 0,
        cases: { train: 0, validation: cases.length, test: 0 },
        estimate: {
          calls,
          usd: usdPerCase === null ? null : cases.length * usdPerCase,
          minutes: (calls * msPerCall) / 60_000,
        },
      },
      notices:
        calls > (cap.calls ?? calls)
          ? [`All cases take ${count(calls, "call")}, so the run will stop at its cap unless the cache has the rest.`]
          : [],
    };
  },

  async perform(run) {
    const original = enlistOriginal(run);
    const results = await run.evaluator.evaluate(
      original,
      run.suite.cases.map((each) => ({ ...each, side: "validation" })),
    );
    run.journal.emit({ type: "rated", candidate: original.id, best: original.id });
    const score = mean(results.flatMap((result) => result.score ?? []));
    if (score !== null) return { score };
    return {
      score,
      status: "failed",
      cause: { by: "provider", message: `Every case ended in an error. The first: ${results[0]?.error}` },
    };
  },
};
