import { count } from "../../../base/text/wording";
import type { Block } from "../../../jobs/report-blocks";
import type { JobSummary } from "../../../jobs/summary";
import { bestOf, type CaseResult, passed, type RunView, scoreSummaryOf } from "../../../runs/view";
import { evaluatedCases } from "../../../runs/view/evaluated-cases";
import { scoreText } from "../../../runs/view/wording";

export const evaluateSummary: JobSummary = {
  verbs: ["Evaluate", "Evaluating"],
  phase: () => "Scoring the prompt",
  outcome: (started, { score }) => ({ title: "Evaluated", detail: `The prompt scores ${scoreText(started, score)}` }),
  json(view) {
    const { score, errors } = scoreSummaryOf(view, bestOf(view));
    return {
      score: view.ended?.score ?? score,
      errors,
      cases: evaluatedCases(view).map(({ result }) => caseJson(result)),
    };
  },
  report: evaluationReport,
  terminal: (view) => [{ kind: "failed-cases", candidate: bestOf(view) }],
  comparableResults: (view) => [...(bestOf(view)?.results.values() ?? [])],
};

function caseJson(result: CaseResult | undefined): object {
  if (!result)
    return { output: null, score: null, pass: false, error: "The run stopped before this case.", feedback: "" };
  const { output, score, error, feedback, trace } = result;
  return { output, score, pass: passed(result), error, feedback, trace };
}

function evaluationReport(view: RunView): Block[] {
  const rows = evaluatedCases(view);
  const missed = rows.flatMap(({ id, input, expected, result }) =>
    result && !passed(result)
      ? [[String(id + 1), input, expected ?? "", result.output ?? "", result.error ?? result.feedback]]
      : [],
  );
  const { checks, errors, cases } = scoreSummaryOf(view, view.candidates.get(0));
  const blocks: Block[] = [
    {
      kind: "text",
      text: `${cases - missed.length} of ${count(rows.length, "case")} passed${errors > 0 ? `, and ${errors} ended in errors` : ""}.`,
    },
    {
      kind: "table",
      rows: [["check", "score"], ...view.started.checks.map((name, at) => [name, scoreText(view.started, checks[at])])],
    },
  ];
  if (missed.length > 0)
    blocks.push({ kind: "table", rows: [["case", "input", "expected", "output", "what is wrong"], ...missed] });
  return blocks;
}
