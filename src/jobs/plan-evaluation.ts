import { count } from "../base/text/wording";
import type { Plan } from "../runs/events";
import type { Suite } from "../suite/suite";
import { forecast, slackOf } from "./forecast";
import type { JobDefinition, PlanInput } from "./job";

/** The plan of a job that scores one prompt on `cases` cases. */
export function planEvaluation(input: PlanInput, cases: number): ReturnType<JobDefinition["plan"]> {
  const { callsPerCase, usdPerCase, msPerCall } = forecast(input, 0);
  const calls = cases * callsPerCase;
  const usd = usdPerCase === null ? null : cases * usdPerCase;
  return planWithEstimate(input.suite, cases, { calls, usd, minutes: (calls * msPerCall) / 60_000 });
}

/** A budget preset only sizes a search. Under one, a job that does not search is capped at what its cases need. */
export function planWithEstimate(
  suite: Suite,
  cases: number,
  estimate: Plan["estimate"],
): ReturnType<JobDefinition["plan"]> {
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
