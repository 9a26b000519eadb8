import { count } from "../../../base/text/wording";
import type { Block } from "../../../jobs/report-blocks";
import type { JobSummary, TerminalBlock } from "../../../jobs/summary";
import type { RunView } from "../../../runs/view";
import type { PairedVerdict } from "../../../runs/view/paired";
import { gridOf, gridRows } from "./grid";
import { againstFirst, brokenList, changedCaseBlocks, describePaired, pairedJson } from "./paired";

export const compareSummary: JobSummary = {
  verbs: ["Compare", "Comparing"],
  phase: () => "Comparing",
  outcome: ({ compare }) => ({
    title: "Compared",
    detail: `${count(compare?.prompts.length ?? 0, "prompt")} on ${count(compare?.models.length ?? 0, "model")}`,
    advice: "Each is held against the first, case by case.",
  }),
  json: (view) => ({
    cells: gridOf(view)
      .flat()
      .map((cell) => {
        const paired = againstFirst(view, cell.id);
        return { ...cell, paired: paired ? pairedJson(paired) : null };
      }),
  }),
  report: (view) => [
    { kind: "table", rows: gridRows(view) },
    ...verdictsOf(view).flatMap(({ name, paired }): Block[] => [
      { kind: "heading", text: name },
      { kind: "text", text: describePaired(view, paired) },
      ...changedCaseBlocks(paired),
    ]),
  ],
  terminal: (view) => [
    { kind: "table", rows: gridRows(view) },
    ...verdictsOf(view).flatMap(({ name, paired }): TerminalBlock[] => [
      { kind: "text", text: `${name}. ${describePaired(view, paired)}` },
      ...brokenList("What broke", paired),
    ]),
  ],
};

function verdictsOf(view: RunView): { name: string; paired: PairedVerdict }[] {
  return [...view.candidates.values()].flatMap(({ id, reason }) => {
    const paired = againstFirst(view, id);
    return paired ? { name: `${reason}, against ${view.candidates.get(0)?.reason}`, paired } : [];
  });
}
