import { together } from "../../base/concurrency";
import { Problem } from "../../base/problem";
import { asValidation, batchesOf } from "../../jobs/batches";
import type { JobDefinition } from "../../jobs/job";
import { planWithEstimate } from "../../jobs/plan-evaluation";
import { loadPromptVersion, WORKING } from "../../jobs/prompt-versions";
import { provenanceOf } from "../../jobs/provenance";
import { groupNotices, relatedCases } from "../../jobs/related";
import { estimateOnEachModel } from "./estimate";

/**
 * Scores several prompts on several models, on all cases. Each pair of prompt and model is a candidate, numbered row by
 * row.
 */
export const compareJob: JobDefinition = {
  /** The prompts' texts go into the journal, so that resuming does not depend on git. */
  async prepare(suite, { roles, extraTaskModels }, { overrides }) {
    const prompts = await Promise.all(
      [...new Set(overrides?.prompts ?? [WORKING])].map((each) => loadPromptVersion(each, suite)),
    );
    if (suite.settings.evaluator && extraTaskModels.length > 0)
      throw new Problem("An evaluator uses no task model. Compare prompts only.", suite.at("evaluator"));
    if (prompts.length + extraTaskModels.length < 2)
      throw new Problem("There is nothing to compare. Name a second prompt, such as HEAD, or a second model.");
    const names = [roles.task, ...extraTaskModels].map(({ name }) => name);
    return {
      compare: {
        prompts,
        models: names.map((name, at) => (names.indexOf(name) === at ? name : `${name} (${at + 1})`)),
      },
    };
  },

  plan(input) {
    const { suite, models, compare } = input;
    const scoring = estimateOnEachModel(input, suite.cases.length * (compare?.prompts.length ?? 0));
    // A check that compares with the working copy's output costs one more call for each case on each model.
    const originals = suite.checks.some(({ kind }) => "needsOriginal" in kind) ? suite.cases.length : 0;
    const estimate = { ...scoring, calls: scoring.calls + originals * (1 + models.extraTaskModels.length) };
    const { plan, notices } = planWithEstimate(suite, suite.cases.length, estimate);
    const onlyText =
      suite.settings.call !== undefined && (compare?.prompts.length ?? 0) > 1
        ? [
            "Only the prompt's text differs between versions. \"burnish check\" also takes a commit's own call and model.",
          ]
        : [];
    return { plan, notices: [...notices, ...onlyText, ...groupNotices(suite)] };
  },

  fixedWork: ({ cases }, { compare }) => ({ prompts: compare?.prompts.map(({ texts }) => texts) ?? [], cases }),

  async run({ suite, journal, evaluatorOn }) {
    const { prompts = [], models = [] } = journal.view.started.compare ?? {};
    const evaluators = models.map((_, column) => evaluatorOn(column));
    const cells = prompts.flatMap(({ name, texts }, row) =>
      evaluators.map((evaluator, column) => ({
        id: row * models.length + column,
        texts,
        evaluator,
        reason: `${name} on ${models[column]}`,
      })),
    );
    for (const { id, texts, reason } of cells)
      journal.emit({ type: "candidate", id, texts, reason, parent: null, round: 0, move: "compared" });

    const cases = relatedCases(suite).map(asValidation);
    for (const batch of batchesOf(cases))
      await together(cells.map(({ evaluator, ...candidate }) => evaluator.evaluate(candidate, batch)));
    return provenanceOf(cases);
  },
};
