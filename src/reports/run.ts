import { agreementTables } from "../features/align/agreement";
import { summaryFor } from "../features/summaries";
import type { Block, Document } from "../jobs/report-blocks";
import { sentence } from "../jobs/report-blocks";
import { bestOf, planOf, type RunView } from "../runs/view";
import { breakdownTables } from "../runs/view/breakdown";
import { describeModels, describeSaving, describeUsage, nameOf } from "../runs/view/wording";
import { describeCases, nextStepsOf, outcomeOf } from "./status";

/** A run's report, for a reader who did not watch the run. */
export function reportOf(view: RunView): Document {
  const { started, ended, usage, elapsedMs } = view;
  const saving = describeSaving(view);
  const { title, detail, advice = "" } = outcomeOf(view);
  const tone =
    ended?.verdict === "better" ? "good" : ended?.verdict === "worse" || ended?.status === "failed" ? "bad" : "plain";
  const tables = [...agreementTables(view), ...breakdownTables(view, bestOf(view))];
  const replayed = started.replay ? " A replay: no model was called." : "";
  return {
    title: `${title}: ${nameOf(started)}`,
    blocks: [
      { kind: "title", text: nameOf(started) },
      { kind: "verdict", title, text: `${sentence(detail)} ${advice}`.trim(), tone },
      ...nextStepsOf(view).map(({ cause, fix }): Block => ({ kind: "text", text: `${cause} ${fix}` })),
      ...summaryFor(started.job).report(view),
      ...tables.flatMap(({ title: text, rows }): Block[] => [
        { kind: "heading", text },
        { kind: "table", rows },
      ]),
      ...view.notices.map((text): Block => ({ kind: "note", text })),
      {
        kind: "note",
        text: `${describeModels(started)}: ${describeUsage(usage, elapsedMs)}.${saving ? ` ${saving}` : ""}${replayed} ${describeCases({ ...started, plan: planOf(view) })}. Burnish run ${started.run}.`,
      },
    ],
  };
}
