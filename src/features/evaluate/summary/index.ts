import { tally } from "../../../base/lists";
import { count, excerptOf } from "../../../base/text/wording";
import type { Block } from "../../../jobs/report-blocks";
import type { JobSummary } from "../../../jobs/summary";
import { bestOf, type CaseResult, isUnscored, passed, type RunView, scoreSummaryOf } from "../../../runs/view";
import { causesOfFailures, type NextStep } from "../../../runs/view/causes";
import { evaluatedCases } from "../../../runs/view/evaluated-cases";
import { scoreText } from "../../../runs/view/wording";
import { describeSince, sinceBlocks, sinceJson, sinceLists } from "./since";

/** A prompt that scores this little is more likely set up wrongly than worded badly. */
const VERY_LOW_SCORE = 0.2;

export const evaluateSummary: JobSummary = {
  verbs: ["Evaluate", "Evaluating"],
  phase: () => "Scoring the prompt",
  activity: (view) =>
    `It has run on ${bestOf(view)?.results.size ?? 0} of ${count(view.started.plan.cases.validation, "case")}.`,
  outcome(started, { score, since }) {
    if (score === null) return { title: "Not scored", detail: "The outputs are shown, and no check has scored one" };
    const scores = `The prompt scores ${scoreText(started, score)}`;
    if (started.only)
      return {
        title: "Partly evaluated",
        detail: `${scores} on the ${count(started.only.length, "case")} that you picked`,
      };
    return { title: "Evaluated", detail: scores, advice: since && describeSince(started, since) };
  },
  nextSteps: stepsAfterEvaluation,
  json(view) {
    const { score, errors } = scoreSummaryOf(view, bestOf(view));
    return {
      score: view.ended?.score ?? score,
      errors,
      ...sinceJson(view),
      cases: evaluatedCases(view).map(({ result }) => caseJson(result)),
    };
  },
  report: evaluationReport,
  terminal: (view) => [{ kind: "failed-cases", candidate: bestOf(view) }, ...sinceLists(view)],
  comparableResults: (view) => [...(bestOf(view)?.results.values() ?? [])],
};

function stepsAfterEvaluation(view: RunView): NextStep[] {
  const { started, ended } = view;
  if (started.unbounded || started.only || (ended?.score ?? 1) > VERY_LOW_SCORE) return [];
  const causes = causesOfFailures(view, bestOf(view));
  if (causes.length > 0) return causes;
  const failures = [...(bestOf(view)?.results.values() ?? [])].filter((result) => !passed(result) && result.feedback);
  const [commonest] = [...tally(failures.map(({ feedback }) => feedback))].sort(([, a], [, b]) => b - a);
  const said = commonest ? ` On ${count(commonest[1], "case")} the checks say: ${excerptOf(commonest[0], 160)}` : "";
  const fix = "Preview a request. If it is what your application sends, optimize the prompt.";
  return [{ cause: `The outputs fail in more than their form.${said}`, fix, action: "preview" }];
}

function caseJson(result: CaseResult | undefined): object {
  if (!result)
    return { output: null, score: null, pass: false, error: "The run stopped before this case.", feedback: "" };
  const { output, score, error, feedback, trace } = result;
  return { output, score, pass: isUnscored(result) ? null : passed(result), error, feedback, trace };
}

function evaluationReport(view: RunView): Block[] {
  const rows = evaluatedCases(view);
  const missed = rows.flatMap(({ id, input, expected, result }) =>
    result && !passed(result) && !isUnscored(result)
      ? [[String(id + 1), input, expected ?? "", result.output ?? "", result.error ?? result.feedback]]
      : [],
  );
  const unscored = rows.flatMap(({ id, input, result }) =>
    result && isUnscored(result) ? [[String(id + 1), input, result.output ?? ""]] : [],
  );
  const outputs: Block[] =
    unscored.length > 0 ? [{ kind: "table", rows: [["case", "input", "output, not scored"], ...unscored] }] : [];
  if (unscored.length === rows.length) return outputs;
  const { checks, errors, cases } = scoreSummaryOf(view, view.candidates.get(0));
  const blocks: Block[] = [
    {
      kind: "text",
      text: `${cases - missed.length - unscored.length} of ${count(rows.length - unscored.length, "case")} passed${errors > 0 ? `, and ${errors} ended in errors` : ""}.`,
    },
    {
      kind: "table",
      rows: [["check", "score"], ...view.started.checks.map((name, at) => [name, scoreText(view.started, checks[at])])],
    },
  ];
  blocks.push(...sinceBlocks(view));
  if (missed.length > 0)
    blocks.push({ kind: "table", rows: [["case", "input", "expected", "output", "what is wrong"], ...missed] });
  return [...blocks, ...outputs];
}
