import { count } from "../../../base/text/wording";
import { type Block, changedCasesTable } from "../../../jobs/report-blocks";
import type { TerminalBlock } from "../../../jobs/summary";
import type { RunView } from "../../../runs/view";
import { type PairedVerdict, pairedVerdict, type ResultPair } from "../../../runs/view/paired";
import { describeGain, scoreText } from "../../../runs/view/wording";

/** A cell of a comparison against the first, case by case. */

export const VERDICT_TITLES = { better: "Better", worse: "Worse", unproven: "No proven difference" } as const;

export function againstFirst(view: RunView, id: number): PairedVerdict | undefined {
  const [first, cell] = [view.candidates.get(0), view.candidates.get(id)];
  return first && cell && id !== 0 ? pairedVerdict(view, first, cell) : undefined;
}

export function describePaired({ started }: RunView, { verdict, test, fixed, broken }: PairedVerdict): string {
  const scores = `${scoreText(started, test.before)} → ${scoreText(started, test.after)} on ${count(test.cases, "case")}`;
  return `${VERDICT_TITLES[verdict]}: ${scores} (${describeGain(started, test.interval)}), with ${fixed.length} fixed and ${broken.length} broken.`;
}

/** Cases are numbered from 1 here, as everywhere that a user sees them. */
export function pairedJson({ verdict, test, fixed, broken }: PairedVerdict): object {
  const numbers = (pairs: readonly ResultPair[]): number[] => pairs.map(({ on }) => on.id + 1);
  return { verdict, test, fixed: numbers(fixed), broken: numbers(broken) };
}

export function changedCaseBlocks({ fixed, broken }: PairedVerdict): Block[] {
  return [
    ...changedCasesTable(`${count(broken.length, "case")} broke`, broken),
    ...changedCasesTable(`${count(fixed.length, "case")} got better`, fixed),
  ];
}

export function brokenList(title: string, { broken }: PairedVerdict): TerminalBlock[] {
  const rows = broken.map(({ on, before, after }) => [
    `case ${on.id + 1}: ${on.input}`,
    on.expected ?? "–",
    before.output ?? "",
    after.error ?? after.output ?? "",
  ]);
  return rows.length > 0 ? [{ kind: "list", title, rows: [["case", "expected", "was", "now"], ...rows] }] : [];
}
