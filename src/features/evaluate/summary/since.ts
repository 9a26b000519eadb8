import { provenBy } from "../../../base/statistics";
import { count } from "../../../base/text/wording";
import { type Block, changedCasesTable } from "../../../jobs/report-blocks";
import type { TerminalBlock } from "../../../jobs/summary";
import type { Ended, Started } from "../../../runs/events";
import { bestOf, type CaseChange, changesOf, previousOf, type RunView } from "../../../runs/view";
import { describeGain, scoreText } from "../../../runs/view/wording";

/** What has changed since a suite's last evaluation. */

const VERDICTS = { better: "Better than", worse: "Worse than", unproven: "No proven difference from" };

export function describeSince(started: Started, since: NonNullable<Ended["since"]>): string {
  const { before, after, cases, interval, fixed, broken } = since;
  if (fixed + broken === 0)
    return `No score has changed since the last evaluation, on the ${count(cases, "case")} that both have.`;
  const scores = `${scoreText(started, before)} → ${scoreText(started, after)} on ${count(cases, "case")}`;
  return `${VERDICTS[provenBy(interval)]} the last evaluation: ${scores} (${describeGain(started, interval)}), with ${fixed} fixed and ${broken} broken.`;
}

function changed(view: RunView, kind: "fixed" | "broke"): CaseChange[] {
  const best = bestOf(view);
  return best && view.previous ? changesOf(view, best, previousOf(view)).filter((each) => each.kind === kind) : [];
}

/** Cases are numbered from 1 here, as everywhere that a user sees them. */
export function sinceJson(view: RunView): object {
  const { since } = view.ended ?? {};
  if (!since) return {};
  const numbers = (kind: "fixed" | "broke"): number[] => changed(view, kind).map((each) => each.case.id + 1);
  return { since: { ...since, verdict: provenBy(since.interval), fixed: numbers("fixed"), broken: numbers("broke") } };
}

const TITLES = [
  ["broke", "Broken since the last evaluation"],
  ["fixed", "Fixed since the last evaluation"],
] as const;

export function sinceBlocks(view: RunView): Block[] {
  return TITLES.flatMap(([kind, title]) =>
    changedCasesTable(
      title,
      changed(view, kind).map(({ case: on, ...results }) => ({ on, ...results })),
    ),
  );
}

export function sinceLists(view: RunView): TerminalBlock[] {
  return TITLES.flatMap(([kind, title]) => {
    const rows = changed(view, kind).map(({ case: on, before, after }) => [
      `case ${on.id + 1}: ${on.input}`,
      before?.output ?? "",
      after.output ?? "",
    ]);
    return rows.length > 0 ? { kind: "list", title, rows: [["case", "was", "now"], ...rows] } : [];
  });
}
