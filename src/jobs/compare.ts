import { sum } from "../base/lists";
import { Problem } from "../base/problem";
import { together } from "../base/together";
import type { Started } from "../runs/events";
import type { Suite } from "../suite/load";
import type { Cast } from "./cast";
import { contenderFor, WORKING } from "./contenders";
import { capOfEvaluation } from "./evaluate";
import { forecast } from "./forecast";
import type { Job } from "./job";
import { modelWrittenAmong } from "./model-written";

/** Every cell takes a block of cases before any takes the next, so a run that is stopped still compares like with like. */
const BLOCK = 32;

/** Scores several prompts on several models, on all cases. Each pair is a candidate, a prompt's row at a time. */
export const compare: Job = {
  name: "compare",
  reflects: () => false,

  plan(prospect) {
    const { suite, models, rivals = [], prompts = [] } = prospect;
    const runs = suite.cases.length * prompts.length;
    const outlooks = [models.task, ...rivals].map((task) => forecast({ ...prospect, models: { ...models, task } }, 0));
    // A check may want the working copy's output, which is then one more call for each case on each model.
    const calls = sum(
      outlooks.map(
        ({ callsPerCase }) =>
          runs * callsPerCase + (suite.checks.some(({ kind }) => "needsOriginal" in kind) ? suite.cases.length : 0),
      ),
    );
    const priced = outlooks.flatMap(({ usdPerCase }) => usdPerCase ?? []);
    const estimate = {
      calls,
      usd: priced.length === outlooks.length ? runs * sum(priced) : null,
      minutes: sum(outlooks.map(({ callsPerCase, msPerCall }) => runs * callsPerCase * msPerCall)) / 60_000,
    };
    return capOfEvaluation(suite, suite.cases.length, estimate);
  },

  async perform({ suite, journal, evaluatorOn }) {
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

    const cases = suite.cases.map((each) => ({ ...each, side: "validation" as const }));
    for (let from = 0; from < cases.length; from += BLOCK)
      await together(
        cells.map(({ evaluator, ...candidate }) => evaluator.evaluate(candidate, cases.slice(from, from + BLOCK))),
      );
    return { modelWritten: modelWrittenAmong(cases) };
  },
};

/** The rows and columns of a comparison. Its texts go into the journal, so a resume does not depend on git. */
export async function comparisonOf(
  suite: Suite,
  { facts, rivals }: Cast,
  spelled: readonly string[] = [WORKING],
): Promise<NonNullable<Started["compare"]>> {
  const prompts = await Promise.all([...new Set(spelled)].map((each) => contenderFor(each, suite)));
  if (suite.settings.evaluator && rivals.length > 0)
    throw new Problem("An evaluator uses no task model. Compare prompts only.", suite.at("evaluator"));
  if (prompts.length + rivals.length < 2)
    throw new Problem("There is nothing to compare. Name a second prompt, such as HEAD, or a second model.");
  const names = [facts.task, ...rivals].map(({ name }) => name);
  return { prompts, models: names.map((name, at) => (names.indexOf(name) === at ? name : `${name} (${at + 1})`)) };
}
