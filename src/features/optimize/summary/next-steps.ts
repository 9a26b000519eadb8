import { count, percent } from "../../../base/text/wording";
import { isSmallModel } from "../../../providers/models/strength";
import { bestOf, type RunView, scoreSummaryOf } from "../../../runs/view";
import { causesOfFailures, type NextStep } from "../../../runs/view/causes";
import { testOnMore } from "./settle";
import { BUDGET_SPENT } from "./stop-reasons";

/** From this score on, a held-out set of a usual size has too few failures to show a gain. */
const HIGH_SCORE = 0.9;
/** A prompt that scores less than this is more likely set up wrongly than worded badly. */
const LOW_SCORE = 0.5;
const FEW_TESTS = { forAny: 30, forAGain: 100 };
/** The share of a winner's failures whose expected answers must be in doubt for that to be the cause. */
const DOUBTED_SHARE = 0.3;

/** Why a search proved no gain, and what to try next. */
export function stepsAfterSearch(view: RunView): NextStep[] {
  const { ended, started } = view;
  if (!ended?.verdict || ended.verdict === "better" || ended.noWorse || (ended.tokens && ended.verdict === "unproven"))
    return [];
  const onMore = testOnMore(view);
  if (started.retest) return onMore;
  const best = bestOf(view);
  const score = started.unbounded ? null : (ended.test?.after ?? scoreSummaryOf(view, best).score);
  const ofSetUp = score !== null && score < LOW_SCORE ? causesOfFailures(view, best) : [];
  const ofSearch = [
    alreadyGood(view),
    ...(onMore.length > 0 ? onMore : [tooFewCases(view)]),
    doubtedAnswers(view),
    weakReflector(view),
  ];
  return [...ofSetUp, ...ofSearch.filter((step) => step !== undefined), ...lastResorts(view)];
}

function alreadyGood(view: RunView): NextStep | undefined {
  const { score } = scoreSummaryOf(view, view.candidates.get(0));
  if (view.started.unbounded || score === null || score < HIGH_SCORE || view.ended?.verdict !== "unchanged")
    return undefined;
  return {
    cause: `Your prompt already scores ${percent(score)} on the validation cases, so the search had few failures to learn from.`,
    fix: "Add cases that it gets wrong.",
    action: "add-cases",
  };
}

function tooFewCases({ ended }: RunView): NextStep | undefined {
  const { test, verdict } = ended ?? {};
  if (
    !test ||
    verdict === "unchanged" ||
    test.cases >= (test.after > test.before ? FEW_TESTS.forAGain : FEW_TESTS.forAny)
  )
    return undefined;
  return {
    cause: `There are too few held-out cases: ${test.cases} cannot tell this result from chance.`,
    fix: "Add cases, and optimize again.",
    action: "add-cases",
  };
}

function doubtedAnswers({ findings }: RunView): NextStep | undefined {
  const { suspects = [], remaining = [] } = findings ?? {};
  const failures = suspects.length + remaining.flatMap(({ cases }) => cases).length;
  if (suspects.length === 0 || suspects.length < DOUBTED_SHARE * failures) return undefined;
  return {
    cause: `The reflector doubts ${count(suspects.length, "expected answer")}, and no prompt can learn a wrong one.`,
    fix: `Check them in the data, starting at ${suspects[0]?.place}.`,
    action: "open-data",
  };
}

function weakReflector({ started: { models, search }, failedProposals, candidates }: RunView): NextStep | undefined {
  const { task, reflector } = models;
  if (reflector === undefined) return undefined;
  const proposals = failedProposals.length + candidates.size - 1;
  const isSmall = search?.weakReflector || isSmallModel(reflector);
  const cause =
    reflector === task
      ? `The reflector was the task model itself, ${reflector}${isSmall ? ", which is small" : ""}.`
      : 2 * failedProposals.length > proposals
        ? `${failedProposals.length} of the reflector's ${count(proposals, "proposal")} could not be used.`
        : isSmall && `The reflector, ${reflector}, is a small model or has little room to reply.`;
  return cause ? { cause, fix: 'Name a stronger model as the "reflector".', action: "choose-reflector" } : undefined;
}

/** A search that ran out of budget can go on. One that ran out of ideas needs to be told more. */
function lastResorts(view: RunView): NextStep[] {
  const { searched, candidates, ended } = view;
  const tried = count(candidates.size - (view.started.baseline ? 2 : 1), "candidate");
  if (searched?.reason === BUDGET_SPENT)
    return [
      {
        cause: `The budget ran out after ${tried}.`,
        fix: "Optimize further from this run.",
        action: "optimize-further",
      },
    ];
  // A lead that did hold, on too few cases, has its own step.
  if (
    testOnMore(view).length > 0 ||
    (ended?.test && ended.test.after > ended.test.before && ended.test.cases < FEW_TESTS.forAGain)
  )
    return [];
  if (view.started.baseline) return [];
  if (ended?.verdict !== "unchanged") {
    const cause = "The winner's lead on the cases that the search saw did not hold on unseen ones.";
    return [{ cause, fix: "Add cases, so that it learns rules and not single cases.", action: "add-cases" }];
  }
  return [
    {
      cause: `None of ${tried} fixed more cases than it broke. The cases may not show the rule behind the answers, or the model cannot follow it.`,
      fix: 'Tell the reflector what you know of the task, as the suite\'s "background".',
      action: "open-suite",
      key: "background",
    },
    {
      cause: "Another reflector may have other ideas.",
      fix: 'Name one as the "reflector".',
      action: "choose-reflector",
    },
  ];
}
