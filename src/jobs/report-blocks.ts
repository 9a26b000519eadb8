import type { EventOf } from "../runs/events";
import type { CaseResult } from "../runs/view";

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
    after.output ?? "",
  ]);
  return rows.length === 0
    ? []
    : [{ kind: "table", folded, rows: [["input", "expected", "before", "after"], ...rows] }];
}

export interface Document {
  title: string;
  blocks: Block[];
}
