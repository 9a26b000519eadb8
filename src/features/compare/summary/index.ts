import { count } from "../../../base/text/wording";
import type { JobSummary } from "../../../jobs/summary";
import { gridOf, gridRows } from "./grid";

export const compareSummary: JobSummary = {
  verbs: ["Compare", "Comparing"],
  phase: () => "Comparing",
  outcome: ({ compare }) => ({
    title: "Compared",
    detail: `${count(compare?.prompts.length ?? 0, "prompt")} on ${count(compare?.models.length ?? 0, "model")}`,
    advice: "Where two intervals overlap, the difference may be chance.",
  }),
  json: (view) => ({ cells: gridOf(view).flat() }),
  report: (view) => [{ kind: "table", rows: gridRows(view) }],
  terminal: (view) => [{ kind: "table", rows: gridRows(view) }],
};
