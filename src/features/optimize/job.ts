import { tokensOfAll } from "../../base/text/tokens";
import type { Split } from "../../cases/case";
import type { Candidate } from "../../engine/evaluation/evaluator";
import type { JobDefinition, RunContext } from "../../jobs/job";
import { addOriginal } from "../../jobs/original";
import { provenanceOf } from "../../jobs/provenance";
import type { Ended } from "../../runs/events";
import { readView } from "../../runs/journal/read";
import { imbalanceNotice } from "../../suite/cases/balance";
import { baselineOf } from "./baseline";
import { capTooSmall, neverBegan } from "./cap-too-small";
import { heldOutCases, planFinalTest } from "./final-test";
import { planFromFirstCases } from "./first-cases";
import { inheritanceFrom, searchableEvent } from "./inherit";
import { openSearch } from "./open-search";
import { Pacing } from "./pacing";
import { planSearch, refuseHopelessCap } from "./plan";
import { isWeakReflector } from "./search/diagnosis/weak-reflector";
import { unlessSpent } from "./search/rounds";
import type { Strategy } from "./search/search";
import { SearchFailed } from "./search/search";
import { SEARCH_VERSION, STRATEGIES, strategyFor } from "./search/strategies/table";
import { provableGain, provableMargin, searchSplitOf, sizesOf, testSetNotices } from "./split";
import { BUDGET_SPENT } from "./summary/stop-reasons";
import { checkSearchSettings } from "./validate-settings";
import { finalistsOf, verdictOn } from "./verdict";

function strategyOf({ suite, journal }: RunContext): Strategy {
  return strategyFor(suite.settings.strategy, journal.view.started.search);
}

/** Searches for a better prompt, then tests it on cases that the search never saw. */
export const optimizeJob: JobDefinition = {
  roles: ({ settings }) => (STRATEGIES[settings.strategy].reflects ? ["reflector"] : []),

  async prepare(suite, models, { from, replay, overrides }) {
    const { roles } = models;
    const setUp = {
      version: SEARCH_VERSION,
      taskModel: roles.task.name,
      weakReflector: isWeakReflector(roles.reflector),
    };
    return {
      strategy: suite.settings.strategy,
      // A replay has to ask exactly what its recording was asked.
      search: replay === undefined ? setUp : (await readView(replay)).started.search,
      baseline: baselineOf(suite, models, overrides),
      from: from === undefined ? undefined : await inheritanceFrom(from, suite),
    };
  },

  plan(input) {
    const { split, notices } = searchSplitOf(input.suite, input.from);
    const sizes = sizesOf(split);
    const ofSettings = checkSearchSettings(input);
    refuseHopelessCap(input, sizes);
    const plan = planSearch(input, sizes, input.suite.settings.budget);
    const { baseline } = input;
    const ofTest = baseline ? [] : testSetNotices(input.suite, split, plan);
    const imbalance = imbalanceNotice(input.suite.cases);
    return {
      plan,
      notices: [...notices, ...ofTest, ...ofSettings, ...(imbalance ? [imbalance] : [])],
      provable: baseline ? provableMargin(split, plan, baseline) : provableGain(split, plan),
      isUnbalanced: imbalance !== undefined,
    };
  },

  run: (run) =>
    searchAndTest(run).catch((error: unknown) => {
      if (!(error instanceof SearchFailed)) throw error;
      return { status: "failed", cause: { by: "provider", message: error.message } };
    }),
};

async function searchAndTest(run: RunContext): Promise<Partial<Ended>> {
  const { split } = searchSplitOf(run.suite, run.journal.view.started.from);
  const original = addOriginal(run);
  const winner = await search(run, original, split);
  run.budget.keepBack({ calls: 0, usd: 0 });
  const finalists = finalistsOf(run, original, winner);
  const heldOut = await heldOutCases(run, finalists, split.test);
  const tokens = { before: tokensOfAll(original.texts), after: tokensOfAll(winner.texts) };
  return {
    ...(await verdictOn(run, finalists, heldOut)),
    untested: split.test.length - heldOut.length || undefined,
    ...provenanceOf(heldOut.length > 0 ? heldOut : split.validation),
    ...(strategyOf(run).shortens && { tokens }),
  };
}

/** A search that has ended is not run again on resume: its winner may already have been scored on test cases. */
async function search(run: RunContext, original: Candidate, split: Split): Promise<Candidate> {
  const { view, emit } = run.journal;
  const earlier = view.searched && view.candidates.get(view.searched.winner);
  if (earlier) return { id: earlier.id, texts: earlier.texts, parameters: earlier.parameters };

  emit(searchableEvent([...split.train, ...split.validation]));
  // A baseline that cannot be called should stop the run before the search is paid for. The test uses this reply.
  if (view.started.baseline && split.test[0])
    await run.evaluator.tryWith(run.gate.askerFor({ taskModel: 1 }), original, split.test[0]);
  const sizes = sizesOf(split);
  const pacing = new Pacing(run, original, sizes, await planFromFirstCases(run, original, split));
  const opened = openSearch(run, original, searchCasesOf(run, split, pacing.plan.cases.validation), pacing);
  const outcome = await unlessSpent(strategyOf(run).search(opened), { winner: original, reason: BUDGET_SPENT });
  const { winner, reason } = outcome;
  if (neverBegan(view, reason)) throw capTooSmall(run, pacing.latestInput(), sizes);
  planFinalTest(run, pacing, winner, sizes.test);
  emit({ type: "searched", winner: winner.id, reason });
  return winner;
}

/** A search that diagnoses trains on the validation cases that its plan leaves over. */
function searchCasesOf(run: RunContext, { train, validation }: Split, validating: number): Omit<Split, "test"> {
  const trained = new Set(train.map(({ id }) => id));
  const spare = strategyOf(run).diagnoses ? validation.slice(validating).filter(({ id }) => !trained.has(id)) : [];
  return {
    train: [...train, ...spare.map((on) => ({ ...on, side: "train" as const }))],
    validation: validation.slice(0, validating),
  };
}
