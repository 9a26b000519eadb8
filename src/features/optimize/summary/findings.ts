import { count } from "../../../base/text/wording";
import type { FailureKind } from "../../../runs/events";
import { ancestryOf, bestOf, type CandidateView, type RunView } from "../../../runs/view";
import { listCases } from "../../../runs/view/wording";

/** What a search found out about the failures, for the JSON, the reports, the terminal and the panel. */

export const FINDINGS_TITLES = {
  changes: "What the changes are for",
  remaining: "Failures that remain, on training and validation cases",
  suspects: "Expected answers that look wrong to the reflector",
};

/** The kinds of failure that a candidate's changes are for, from its first ancestor on. */
export function changesBehind(view: RunView, candidate: CandidateView | undefined): FailureKind[] {
  if (!candidate) return [];
  const text = Object.values(candidate.texts).join("\n");
  const kinds = ancestryOf(view, candidate).flatMap(({ changes = [] }) => changes);
  // A later change may have reworded what an earlier one wrote, or named the same failures again.
  return kinds
    .filter((kind, at) => !kinds.slice(at + 1).some((later) => isSameKind(kind, later)))
    .map(({ text: written, ...kind }) => (written && text.includes(written) ? { ...kind, text: written } : kind));
}

function isSameKind(one: FailureKind, other: FailureKind): boolean {
  const shared = one.cases.filter((id) => other.cases.includes(id)).length;
  return one.kind === other.kind || 2 * shared >= Math.max(one.cases.length, other.cases.length);
}

/** Cases are numbered from 1 here, as everywhere that a user sees them. */
export function findingsJson(view: RunView): object {
  const numbered = ({ cases, ...rest }: FailureKind): FailureKind => ({ ...rest, cases: cases.map((id) => id + 1) });
  const { findings } = view;
  if (!findings) return {};
  return {
    changes: changesBehind(view, bestOf(view)).map(numbered),
    remaining: findings.remaining.map(numbered),
    suspects: findings.suspects.map((suspect) => ({ ...suspect, case: suspect.case + 1 })),
  };
}

export interface FindingsTable {
  title: string;
  /** The first row is the heading. */
  rows: string[][];
}

function changesTable(view: RunView, candidate: CandidateView | undefined): FindingsTable[] {
  const rows = changesBehind(view, candidate).map(({ kind, cases, text = "–" }) => [kind, listCases(cases), text]);
  return rows.length > 0
    ? [{ title: FINDINGS_TITLES.changes, rows: [["kind of failure", "cases", "change"], ...rows] }]
    : [];
}

/** What is left for the user to look at. */
function leftoverTables({ findings }: RunView): FindingsTable[] {
  const { remaining = [], suspects = [] } = findings ?? {};
  return [
    {
      title: FINDINGS_TITLES.remaining,
      rows: [["kind of failure", "cases"], ...remaining.map(({ kind, cases }) => [kind, listCases(cases)])],
    },
    {
      title: FINDINGS_TITLES.suspects,
      rows: [
        ["place", "input", "expected", "why"],
        ...suspects.map(({ place, input, expected, reason }) => [place, input, expected, reason]),
      ],
    },
  ].filter(({ rows }) => rows.length > 1);
}

export function findingsTables(view: RunView): FindingsTable[] {
  return [...changesTable(view, bestOf(view)), ...leftoverTables(view)];
}

/** A caution for a winner that has customers' words in it. */
export function quotingAdvice(quoted: number | undefined): string | undefined {
  return quoted
    ? `The winner quotes ${count(quoted, "training case")}, so read those before you commit it. "maxExamples: 0" forbids quoting.`
    : undefined;
}
