import { summaryFor } from "../features/summaries";
import { agreementTables } from "../runs/agreement";
import { breakdownTables } from "../runs/breakdown";
import { describeModels, describeUsage, nameOf } from "../runs/narrate";
import { bestOf, type RunView } from "../runs/view";
import type { Block, Document } from "./document";
import { sentence } from "./document";
import { describeCases, outcomeOf } from "./status";

/** A run's report, for a reader who did not watch the run. */
export function reportOf(view: RunView): Document {
  const { started, ended, usage, elapsedMs } = view;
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
      ...summaryFor(started.job).report(view),
      ...tables.flatMap(({ title: text, rows }): Block[] => [
        { kind: "heading", text },
        { kind: "table", rows },
      ]),
      ...view.notices.map((text): Block => ({ kind: "note", text })),
      {
        kind: "note",
        text: `${describeModels(started)}: ${describeUsage(usage, elapsedMs)}.${replayed} ${describeCases(started)}. Burnish run ${started.run}.`,
      },
    ],
  };
}
