import { count } from "../../../base/text/wording";
import { type Block, changedCasesTable } from "../../../jobs/report-blocks";
import type { JobSummary } from "../../../jobs/summary";
import { bestOf, changesOf, errorCountOf, type RunView, scoreSummaryOf } from "../../../runs/view";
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
  report: (view) => [{ kind: "table", rows: robustnessRows(view) }, ...promptBlocks(view), ...brokenCases(view)],
  terminal: (view) => [{ kind: "table", rows: robustnessRows(view) }],
};

function promptBlocks({ started: { parts } }: RunView): Block[] {
  return parts.flatMap(({ name, text }): Block[] => [
    { kind: "heading", text: parts.length > 1 ? `The prompt: ${name}` : "The prompt" },
    { kind: "diff", before: text, after: text },
  ]);
}

/** For each variation, the cases that it broke, with their inputs as they were varied. */
function brokenCases(view: RunView): Block[] {
  return [...view.candidates.values()].flatMap((variation) => {
    const broken = changesOf(view, variation, view.candidates.get(0)).filter(({ kind }) => kind === "broke");
    const changes = broken.map(({ case: on, ...results }) => ({ on, ...results }));
    return changedCasesTable(`${variation.reason} broke ${count(broken.length, "case")}`, changes);
  });
}
