import { tokensOfAll } from "../base/tokens";
import { count } from "../base/wording";
import type { Split } from "../cases/case";
import type { Candidate } from "../evaluation/evaluator";
import { testHeldOut } from "../evaluation/held-out";
import { STRATEGIES } from "../optimizers/table";
import { reportAgreement } from "./align";
import type { Job, Run } from "./job";
import { modelWrittenAmong } from "./model-written";
import { openSearch } from "./open-search";
import { enlistOriginal } from "./original";
import { planSearch } from "./plan-search";
import { fewCasesNotice, sidesOf } from "./sides";
import { checkSearchSettings } from "./strategy-fit";

/** Searches for a better prompt, then tests it on cases that the search never saw. */
export const optimize: Job = {
  name: "optimize",
  reflects: ({ settings }) => STRATEGIES[settings.strategy].reflects,

  plan(prospect) {
    const { split, notices } = sidesOf(prospect.suite, prospect.from);
    const sizes = { train: split.train.length, validation: split.validation.length, test: split.test.length };
    const ofSettings = checkSearchSettings(prospect);
    const plan = planSearch(prospect, sizes);
    return { plan, notices: [...notices, fewCasesNotice(plan.cases.test) ?? [], ...ofSettings].flat() };
  },

  async perform(run) {
    const { train, validation, test } = sidesOf(run.suite, run.journal.view.started.from).split;
    const { cases } = run.plan;
    const original = enlistOriginal(run);
    const winner = await search(run, original, { train, validation: validation.slice(0, cases.validation) });
    run.budget.keepBack({ calls: 0, usd: 0 });
    const heldOut = test.slice(0, cases.test);
    const tested = await testHeldOut(run.evaluator, original, winner, heldOut, run.suite.settings.evaluator?.unbounded);
    noteLopsidedErrors(run, original, winner, heldOut);
    reportAgreement(run, [original.id, winner.id], heldOut);
    const tokens = { before: tokensOfAll(original.texts), after: tokensOfAll(winner.texts) };
    const modelWritten = modelWrittenAmong(heldOut.length > 0 ? heldOut : validation);
    return { ...tested, modelWritten, ...(run.suite.settings.strategy === "shorten" && { tokens }) };
  },
};

/** A search that has ended is not run again on resume: its winner may already have met test cases. */
async function search(run: Run, original: Candidate, cases: Omit<Split, "test">): Promise<Candidate> {
  const { view, emit } = run.journal;
  const earlier = view.searched && view.candidates.get(view.searched.winner);
  if (earlier) return { id: earlier.id, texts: earlier.texts, parameters: earlier.parameters };
  const { winner, reason } = await STRATEGIES[run.suite.settings.strategy].search(openSearch(run, original, cases));
  emit({ type: "searched", winner: winner.id, reason });
  return winner;
}

/** Those cases are left out of the verdict, which would hide a winner that causes errors. */
function noteLopsidedErrors(
  { evaluator, journal }: Run,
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
