import type { JobDefinition } from "../../jobs/job";
import { scoreOriginal } from "../../jobs/original";
import { planEvaluation } from "../../jobs/plan-evaluation";

/** Scores the prompt as it stands, on all cases or on some. */
export const evaluateJob: JobDefinition = {
  prepare: async (_suite, _models, { only }) => ({ only }),
  plan: (input) => planEvaluation(input, (input.only ?? input.suite.cases).length),
  run(run) {
    const { only } = run.journal.view.started;
    return scoreOriginal(run, only?.flatMap((id) => run.suite.cases[id] ?? []) ?? run.suite.cases);
  },
};
