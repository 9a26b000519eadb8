import { together } from "../../base/concurrency";
import { asValidation, batchesOf } from "../../jobs/batches";
import type { JobDefinition } from "../../jobs/job";
import { scoreOriginal } from "../../jobs/original";
import { planEvaluation } from "../../jobs/plan-evaluation";
import { variationsOf } from "./suite-variations";
import { robustnessOf } from "./summary/scores";

/** Scores the prompt on every case as it stands, and then on variations of them. Each variation is a candidate. */
export const varyJob: JobDefinition = {
  overrides: { robustness: {} },
  variations: variationsOf,

  plan(input) {
    const { plan, notices } = planEvaluation(input, input.suite.cases.length);
    return { plan, notices: [...variationsOf(input.suite).notices, ...notices] };
  },

  async run(run) {
    const { suite, journal, evaluator, gate } = run;
    const plain = await scoreOriginal(run, suite.cases);
    if (plain.status === "failed") return plain;
    const { all, of } = variationsOf(suite);
    const texts = journal.view.candidates.get(0)?.texts ?? {};
    const { notify } = run.execution;
    for (const [at, { kind, name }] of all.entries())
      journal.emit({ type: "candidate", id: at + 1, texts, parent: 0, round: 0, move: kind, reason: name });

    for (const batch of batchesOf(suite.cases)) {
      await together(
        all.map(async (variation, at) => {
          const varied = await together(
            batch.map((on) => of(variation, on, texts, gate.askerFor("synthesizer"), notify)),
          );
          const cases = varied.flatMap((on) => (on ? asValidation(on) : []));
          return evaluator.evaluate({ id: at + 1, texts }, cases);
        }),
      );
    }
    const kinds = robustnessOf(journal.view);
    for (const { kind } of kinds.filter(({ cases }) => cases === 0))
      notify(
        `No case has a score for the kind "${kind}": each variation ended in an error, or would have changed a number or the answer.`,
      );
    const [weakest] = kinds
      .flatMap(({ kind, worst }) => (worst === null ? [] : { kind, worst }))
      .sort((a, b) => a.worst - b.worst);
    return { ...plain, weakest };
  },
};
