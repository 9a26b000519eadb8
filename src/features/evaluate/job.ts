import type { Case } from "../../cases/case";
import type { JobDefinition } from "../../jobs/job";
import { scoreOriginal } from "../../jobs/original";
import { planEvaluation } from "../../jobs/plan-evaluation";
import { relatedCases } from "../../jobs/related";
import { textsOf } from "../../prompts/part";
import { compareWithPrevious } from "./previous";

function casesAmong(all: readonly Case[], only: readonly number[] | undefined): readonly Case[] {
  return only?.flatMap((id) => all[id] ?? []) ?? all;
}

/** Scores the prompt as it stands, on all cases or on some. */
export const evaluateJob: JobDefinition = {
  takesAnySuite: true,
  prepare: async (_suite, _models, { only }) => ({ only }),
  plan: (input) => planEvaluation(input, (input.only ?? input.suite.cases).length),
  fixedWork: (suite, { only }) => ({ prompts: [textsOf(suite.parts)], cases: casesAmong(suite.cases, only) }),
  async run(run) {
    const { only, replay } = run.journal.view.started;
    const ended = await scoreOriginal(run, casesAmong(only ? run.suite.cases : relatedCases(run.suite), only));
    return only || replay ? ended : { ...ended, since: await compareWithPrevious(run.journal) };
  },
};
