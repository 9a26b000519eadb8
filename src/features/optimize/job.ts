import { tokensOfAll } from "../../base/text/tokens";
import { count } from "../../base/text/wording";
import type { Split } from "../../cases/case";
import type { Candidate } from "../../engine/evaluation/evaluator";
import { testHeldOut } from "../../engine/evaluation/held-out";
import type { JobDefinition, RunContext } from "../../jobs/job";
import { modelWrittenAmong } from "../../jobs/model-written";
import { addOriginal } from "../../jobs/original";
import type { Ended } from "../../runs/events";
import { readView } from "../../runs/journal/read";
import { inheritanceFrom } from "./inherit";
import { openSearch } from "./open-search";
import { planSearch } from "./plan";
import { isWeakReflector } from "./search/diagnosis/weak-reflector";
import { quotedCount } from "./search/quoted";
import type { Strategy } from "./search/search";
import { SearchFailed } from "./search/search";
import { SEARCH_VERSION, STRATEGIES, strategyFor } from "./search/strategies/table";
import { fewCasesNotice, searchSplitOf } from "./split";
import { checkSearchSettings } from "./validate-settings";

function strategyOf({ suite, journal }: RunContext): Strategy {
  return strategyFor(suite.settings.strategy, journal.view.started.search);
}

/** Searches for a better prompt, then tests it on cases that the search never saw. */
export const optimizeJob: JobDefinition = {
  roles: ({ settings }) => (STRATEGIES[settings.strategy].reflects ? ["reflector"] : []),

  async prepare(suite, { roles }, { from, replay }) {
    const setUp = {
      version: SEARCH_VERSION,
      taskModel: roles.task.name,
      weakReflector: isWeakReflector(roles.reflector),
    };
    return {
      strategy: suite.settings.strategy,
      // A replay has to ask exactly what its recording was asked.
      search: replay === undefined ? setUp : (await readView(replay)).started.search,
      from: from === undefined ? undefined : await inheritanceFrom(from, suite),
    };
  },

  plan(input) {
    const { split, notices } = searchSplitOf(input.suite, input.from);
    const sizes = { train: split.train.length, validation: split.validation.length, test: split.test.length };
    const ofSettings = checkSearchSettings(input);
    const plan = planSearch(input, sizes);
    return { plan, notices: [...notices, fewCasesNotice(plan.cases.test) ?? [], ...ofSettings].flat() };
  },

  run: (run) =>
    searchAndTest(run).catch((error: unknown) => {
      if (!(error instanceof SearchFailed)) throw error;
      return { status: "failed", cause: { by: "provider", message: error.message } };
    }),
};

async function searchAndTest(run: RunContext): Promise<Partial<Ended>> {
  const { train, validation, test } = searchSplitOf(run.suite, run.journal.view.started.from).split;
  const { cases } = run.plan;
  const original = addOriginal(run);
  const trained = new Set(train.map(({ id }) => id));
  const spare = strategyOf(run).diagnoses
    ? validation.slice(cases.validation).filter(({ id }) => !trained.has(id))
    : [];
  const winner = await search(run, original, {
    train: [...train, ...spare.map((on) => ({ ...on, side: "train" as const }))],
    validation: validation.slice(0, cases.validation),
  });
  run.budget.keepBack({ calls: 0, usd: 0 });
  const heldOut = test.slice(0, cases.test);
  const tested = await testHeldOut(run.evaluator, original, winner, heldOut, run.suite.settings.evaluator?.unbounded);
  noteLopsidedErrors(run, original, winner, heldOut);
  run.finalScores([original.id, winner.id], heldOut);
  const tokens = { before: tokensOfAll(original.texts), after: tokensOfAll(winner.texts) };
  const modelWritten = modelWrittenAmong(heldOut.length > 0 ? heldOut : validation);
  const quoted = quotedCount(winner.texts, original.texts) || undefined;
  return { ...tested, modelWritten, quoted, ...(strategyOf(run).shortens && { tokens }) };
}

/** A search that has ended is not run again on resume: its winner may already have been scored on test cases. */
async function search(run: RunContext, original: Candidate, cases: Omit<Split, "test">): Promise<Candidate> {
  const { view, emit } = run.journal;
  const earlier = view.searched && view.candidates.get(view.searched.winner);
  if (earlier) return { id: earlier.id, texts: earlier.texts, parameters: earlier.parameters };
  const { winner, reason } = await strategyOf(run).search(openSearch(run, original, cases));
  emit({ type: "searched", winner: winner.id, reason });
  return winner;
}

/**
 * Warns of test cases on which only the winner ended in an error. The verdict leaves such cases out, which could hide a
 * bad winner.
 */
function noteLopsidedErrors(
  { evaluator, journal }: RunContext,
  original: Candidate,
  winner: Candidate,
  cases: Split["test"],
): void {
  const errors = cases.flatMap((on) =>
    evaluator.known(original, on)?.error ? [] : (evaluator.known(winner, on)?.error ?? []),
  );
  if (errors.length === 0) return;
  const message = `The winner ended in an error on ${count(errors.length, "held-out case")} where your prompt did not. The verdict leaves those out. The first: ${errors[0]}`;
  journal.emit({ type: "notice", message });
}
