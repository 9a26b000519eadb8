import { count, dollars } from "../base/text/wording";
import type { Texts } from "../prompts/part";
import type { EventOf } from "../runs/events";
import type { CaseResult, RunView } from "../runs/view";
import type { Shift } from "../runs/view/regressions";
import { OBJECTIVES } from "../runs/view/tradeoffs";
import { scoreText } from "../runs/view/wording";

/** One piece of a report, in no format yet. Its texts are data, which each format escapes in its own way. */
export type Block =
  | { kind: "title" | "heading" | "text" | "note"; text: string }
  | { kind: "verdict"; title: string; text: string; tone: "good" | "bad" | "plain" }
  /** The first row is the heading. With `folded`, the table is collapsed under that summary. */
  | { kind: "table"; rows: string[][]; folded?: string }
  | { kind: "diff"; before: string; after: string }
  /** Heights go from 0 to 1. */
  | { kind: "trend"; text: string; heights: number[] };

/** A text with one full stop at its end. */
export function sentence(text: string): string {
  return text.replace(/\.?$/, ".");
}

/** A folded table of the cases whose outputs differ between two prompts. With no such case, there is no table. */
export function changedCasesTable(
  folded: string,
  changes: readonly {
    on: Pick<EventOf<"case">, "input" | "expected">;
    before?: Pick<CaseResult, "output">;
    after: CaseResult;
  }[],
): Block[] {
  const rows = changes.map(({ on, before, after }) => [
    on.input,
    on.expected ?? "",
    before?.output ?? "",
    after.output ?? (after.error === null ? "" : `Error: ${after.error}`),
  ]);
  return rows.length === 0
    ? []
    : [{ kind: "table", folded, rows: [["input", "expected", "before", "after"], ...rows] }];
}

export interface Document {
  title: string;
  blocks: Block[];
}

/** A new prompt's proven losses, and its answers' length, cost and latency. `heading` names the old prompt and the new. */
export function sideEffectsTable({ started, ended }: RunView, heading: [string, string]): Block[] {
  const { characters, usd, ms } = ended?.shift ?? {};
  const row = (name: string, change: Shift["ms"], spell: (figure: number) => string): string[][] =>
    change ? [[name, spell(change.before), spell(change.after)]] : [];
  const rows = [
    ...(ended?.regressions ?? []).flatMap((each) =>
      row(`${each.by} "${each.label}", ${count(each.cases, "case")}`, each, (score) => scoreText(started, score)),
    ),
    ...row("characters in an answer", characters, (figure) => figure.toFixed(0)),
    ...row("cost of 1,000 answers", usd, (figure) => dollars(1000 * figure)),
    ...row("latency", ms, OBJECTIVES.ms.spell),
  ];
  return rows.length > 0 ? [{ kind: "table", rows: [["", ...heading], ...rows] }] : [];
}

/** The change to each part of a prompt. */
export function diffBlocks({ started: { parts } }: RunView, before: Texts, after: Texts): Block[] {
  return parts.flatMap(({ name, text }): Block[] => {
    const diff = { before: before[name] ?? text, after: after[name] ?? text };
    const heading = parts.length > 1 ? `The change to ${name}` : "The change";
    return diff.before === diff.after
      ? []
      : [
          { kind: "heading", text: heading },
          { kind: "diff", ...diff },
        ];
  });
}
