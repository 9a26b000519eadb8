import type { Ended, Started } from "../runs/events";
import type { CandidateView, CaseResult, RunView } from "../runs/view";
import type { NextStep } from "../runs/view/causes";
import type { Block } from "./report-blocks";

/**
 * How a job's runs are put into words and figures. The CLI, the panel, reports and trackers all draw from this.
 * A summary is loaded in the webview and the extension host, so it may only read a run's view.
 * To ask whether a run has candidates to apply, use `isSearch`.
 */
export interface JobSummary {
  /** As in "Optimize prompt.md?" and "Optimizing prompt.md". */
  verbs: [plain: string, ongoing: string];
  /** The job has a search's winner, and runs nothing but held-out cases. */
  onlyTests?: boolean;
  /** What a live run is doing. */
  phase(view: RunView): string;
  /** The same in a sentence, with its progress. It changes too often for a log. */
  activity?(view: RunView): string;
  /** For a finished run with a poor result: the likely causes, the likeliest first, each with what to do. */
  nextSteps?(view: RunView): NextStep[];
  /** The result of a run that finished. */
  outcome(started: Started, ended: Ended): RunOutcome;
  /** The job's own keys in `--json`. Scripts rely on them: add keys, and never rename or remove one. */
  json(view: RunView): object;
  /** The body of the HTML and Markdown reports. */
  report(view: RunView): Block[];
  /** What the terminal prints above the outcome. */
  terminal(view: RunView): TerminalBlock[];
  /** The best candidate's results, without the cases that a search used to choose it. Only runs of jobs that have this can be compared. */
  comparableResults?(view: RunView): CaseResult[];
}

export interface RunOutcome {
  /** A word or two. */
  title: string;
  /** The evidence, or the cause. */
  detail: string;
  /** What to make of the result, or what to do next. */
  advice?: string;
}

export type TerminalBlock =
  | { kind: "text"; text: string }
  /** The first row is the heading. */
  | { kind: "table"; rows: string[][] }
  /** A table of long texts, which is printed as a list. */
  | { kind: "list"; title: string; rows: string[][] }
  /** A candidate's change to the prompt, or the cases that it failed. */
  | { kind: "diff" | "failed-cases"; candidate: CandidateView | undefined };
