import { count, percent, points } from "../../../base/text/wording";
import { isSmallModel } from "../../../providers/models/strength";
import { bestOf, type RunView, scoreSummaryOf } from "../../../runs/view";
import { causesOfFailures, type NextStep } from "../../../runs/view/causes";

/** From this score on, a held-out set of a usual size has too few failures to show a gain. */
const HIGH_SCORE = 0.9;
/** A prompt that scores less than this is more likely set up wrongly than worded badly. */
const LOW_SCORE = 0.5;
const FEW_TESTS = 100;
/** The share of a winner's failures whose expected answers must be in doubt for that to be the cause. */
const DOUBTED_SHARE = 0.3;

/** Why a search proved no gain, and what to try next. */
export function stepsAfterSearch(view: RunView): NextStep[] {
  const { ended, started } = view;
  if (!ended?.verdict || ended.verdict === "better" || (ended.tokens && ended.verdict === "unproven")) return [];
  const best = bestOf(view);
  const score = started.unbounded ? null : (ended.test?.after ?? scoreSummaryOf(view, best).score);
  const ofSetUp = score !== null && score < LOW_SCORE ? causesOfFailures(view, best) : [];
  const ofSearch = [alreadyGood(view), tooFewCases(view), doubtedAnswers(view), weakReflector(view)];
  return [...ofSetUp, ...ofSearch.filter((step) => step !== undefined), searchLonger(view)];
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

function tooFewCases({ ended, started }: RunView): NextStep | undefined {
  const { test, verdict } = ended ?? {};
  if (!test || verdict !== "unproven" || test.after <= test.before || test.cases >= FEW_TESTS) return undefined;
  const gain = started.unbounded
    ? "this gain"
    : `a gain of ${points(test.after - test.before).replace("+", "")} points`;
  return {
    cause: `There are too few held-out cases: ${test.cases} could not tell ${gain} from chance.`,
    fix: "Add cases, and optimize further from this run.",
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

function searchLonger({ searched, candidates, ended }: RunView): NextStep {
  const ending = searched ? `${searched.reason}, after ${count(candidates.size - 1, "candidate")}.` : "";
  const misled = ended?.verdict === "unchanged" ? "" : "The winner's lead on the validation cases was not confirmed. ";
  return { cause: misled + ending, fix: "Optimize further from this run.", action: "optimize-further" };
}
