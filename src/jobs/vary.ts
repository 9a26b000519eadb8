import { together } from "../base/together";
import { robustnessOf } from "../runs/robustness";
import { capOfEvaluation, evaluate } from "./evaluate";
import { forecast } from "./forecast";
import type { Job } from "./job";
import { variationsOf } from "./variations";

/** Every variation takes a block of cases before any takes the next, so a run that is stopped has a figure for each. */
const BLOCK = 32;

/** Scores the prompt on every case as it stands, and then on variations of them. Each variation is a candidate. */
export const vary: Job = {
  name: "vary",
  reflects: () => false,

  plan(prospect) {
    const { suite } = prospect;
    const variations = variationsOf(suite);
    const { length } = suite.cases;
    const { callsPerCase, usdPerCase, msPerCall } = forecast(prospect, 0, variations);
    const calls = length * callsPerCase;
    const usd = usdPerCase === null ? null : length * usdPerCase;
    const { plan, notices } = capOfEvaluation(suite, length, { calls, usd, minutes: (calls * msPerCall) / 60_000 });
    return { plan, notices: [...variations.notices, ...notices] };
  },

  async perform(run) {
    const { suite, journal, evaluator, gate } = run;
    const plain = await evaluate.perform(run);
    if (plain.status === "failed") return plain;
    const { all, of } = variationsOf(suite);
    const texts = journal.view.candidates.get(0)?.texts ?? {};
    const notify = (message: string): void => journal.emit({ type: "notice", message });
    for (const [at, { kind, name }] of all.entries())
      journal.emit({ type: "candidate", id: at + 1, texts, parent: 0, round: 0, move: kind, reason: name });

    for (let from = 0; from < suite.cases.length; from += BLOCK) {
      const block = suite.cases.slice(from, from + BLOCK);
      await together(
        all.map(async (variation, at) => {
          const varied = await together(
            block.map((on) => of(variation, on, texts, gate.askerFor("synthesizer"), notify)),
          );
          const cases = varied.flatMap((on) => (on ? { ...on, side: "validation" as const } : []));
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
