import type { JobSummary } from "../../../jobs/summary";
import { bestOf, errorCountOf, scoreSummaryOf } from "../../../runs/view";
import { scoreText } from "../../../runs/view/wording";
import { robustnessOf, robustnessRows } from "./scores";

export const varySummary: JobSummary = {
  verbs: ["Test the robustness of", "Testing the robustness of"],
  phase: ({ candidates }) => (candidates.size > 1 ? "Scoring the variations" : "Scoring the prompt"),
  outcome(started, { score, weakest }) {
    const worst = weakest ? `, and ${scoreText(started, weakest.worst)} in the worst case, under ${weakest.kind}` : "";
    return { title: "Varied", detail: `The prompt scores ${scoreText(started, score)} with nothing varied${worst}` };
  },
  json: (view) => ({
    score: scoreSummaryOf(view, bestOf(view)).score,
    kinds: robustnessOf(view),
    errors: errorCountOf(view),
  }),
  report: (view) => [{ kind: "table", rows: robustnessRows(view) }],
  terminal: (view) => [{ kind: "table", rows: robustnessRows(view) }],
};
