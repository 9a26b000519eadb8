import { count } from "../../base/text/wording";
import { agreementTables } from "../../features/align/agreement";
import { summaryFor } from "../../features/summaries";
import type { TerminalBlock } from "../../jobs/summary";
import { nextStepsOf, outcomeOf } from "../../reports/status";
import type { Ended } from "../../runs/events";
import {
  bestOf,
  type CandidateView,
  changesOf,
  errorsOf,
  isSearch,
  type RunView,
  rolesOf,
  scoreSummaryOf,
  trendOf,
} from "../../runs/view";
import { breakdownTables } from "../../runs/view/breakdown";
import { linesOfTrace } from "../../runs/view/trace";
import { type DiffPiece, wordDiff } from "../../runs/view/word-diff";
import {
  describeContribution,
  describeRole,
  describeUnconfirmed,
  describeUsage,
  heightsOf,
  nameOf,
  parametersAdvice,
  scoreText,
} from "../../runs/view/wording";
import { type Colors, colors, harmless, oneLine, print, sparkline, table } from "../terminal";

const CASES_LISTED = 10;

/** A run's end, for a person at a terminal. */
export function printReport(view: RunView): void {
  const { started, ended } = view;
  const best = bestOf(view);
  print();
  for (const block of summaryFor(started.job).terminal(view)) printBlock(view, block);
  printContributions(view);
  for (const { title, rows } of [...agreementTables(view), ...breakdownTables(view, best)])
    print(`${colors.bold(title)}\n${harmless(table(rows))}\n`);
  if (!summaryFor(started.job).onlyTests) printTrend(view);

  const { title, detail, advice } = outcomeOf(view);
  print(
    `${colors.bold(paint(ended)(`${title}.`))} ${harmless(detail.replace(/\.?$/, "."))}${advice ? ` ${advice}` : ""}`,
  );
  for (const { cause, fix } of nextStepsOf(view)) print(harmless(`- ${cause} ${fix}`));
  if (best?.parameters) print(parametersAdvice(best.parameters));
  const errors = errorsOf(view);
  if (errors.length > 0 && ended?.status === "finished") {
    print(
      colors.yellow(`The run had ${count(errors.length, "error")}. The first: ${oneLine(errors[0]?.error ?? "", 300)}`),
    );
  }
  const replayed = started.replay ? " A replay: no model was called." : "";
  print(colors.dim(`Run ${started.run}: ${describeUsage(view.usage, view.elapsedMs)}.${replayed}`));
  const roles = rolesOf(view).filter(({ calls }) => calls > 0 && !started.replay);
  if (roles.length > 0)
    print(colors.dim(table(roles.map((each) => [`  ${each.role}`, oneLine(each.model, 40), describeRole(each)]))));
  const unconfirmed = describeUnconfirmed(view);
  if (unconfirmed) print(colors.yellow(unconfirmed));
}

function printBlock(view: RunView, block: TerminalBlock): void {
  if (block.kind === "text") print(`${harmless(block.text)}\n`);
  else if (block.kind === "table") print(`${harmless(table(block.rows))}\n`);
  else if (block.kind === "list") printList(block.title, block.rows);
  else if (block.kind === "failed-cases") printFailedCases(view, block.candidate);
  else if (block.candidate) printDiff(view, block.candidate);
}

function printList(title: string, [heading = [], ...rows]: readonly string[][]): void {
  print(colors.bold(title));
  for (const [first = "", ...cells] of rows.slice(0, CASES_LISTED)) {
    print(`- ${oneLine(first, 200)}`);
    for (const [at, cell] of cells.entries())
      if (cell !== "–") print(colors.dim(`    ${heading[at + 1]}: ${oneLine(cell, 200)}`));
  }
  if (rows.length > CASES_LISTED) print(colors.dim(`… and ${rows.length - CASES_LISTED} more, which --json lists.`));
  print();
}

function paint(ended: Ended | undefined): (text: string) => string {
  if (ended?.verdict === "better" || ended?.noWorse) return colors.green;
  return ended?.verdict === "worse" || ended?.status === "failed" ? colors.red : colors.yellow;
}

function printTrend(view: RunView): void {
  const trend = trendOf(view);
  const row = (name: string, scores: (number | null)[]): string[] => {
    const [first, last] = [scores[0], scores.at(-1)].map((score) => scoreText(view.started, score));
    return scores.length > 1
      ? [
          name,
          sparkline(
            heightsOf(
              view.started,
              scores.filter((score) => score !== null),
            ),
          ),
          `${first} → ${last}`,
        ]
      : [name, `${last}`];
  };
  const { checks, rules = [] } = view.started;
  const rows = [
    ...(isSearch(view.started)
      ? [
          row(
            "Best on validation",
            trend.map(({ score }) => score),
          ),
        ]
      : []),
    ...(checks.length > 1
      ? checks
          .map((name, at) =>
            row(
              `  ${oneLine(name, 40)}`,
              trend.map((each) => each.checks[at] ?? null),
            ),
          )
          .filter((_, at) => !rules.includes(at))
      : []),
  ];
  if (trend.length > 0 && rows.length > 0) print(table(rows));
}

function printFailedCases(view: RunView, candidate: CandidateView | undefined): void {
  const all = candidate ? changesOf(view, candidate, undefined) : [];
  const unscored = all.filter(({ kind }) => kind === "unscored");
  for (const { case: on, after } of unscored.slice(0, CASES_LISTED))
    print(`· case ${on.id + 1}: ${oneLine(on.input, 100)}\n    ${oneLine(after.output ?? "", 400)}`);
  if (unscored.length > CASES_LISTED)
    print(colors.dim(`… and ${unscored.length - CASES_LISTED} more outputs, which --json lists.`));
  if (unscored.length > 0 && unscored.length === all.length) return;
  const missed = all.filter(({ kind }) => kind !== "passing" && kind !== "unscored");
  for (const { case: on, after } of missed.slice(0, CASES_LISTED)) {
    print(`${after.error ? colors.yellow("!") : colors.red("✗")} case ${on.id + 1}: ${oneLine(on.input, 100)}`);
    const steps = after.trace && after.trace.length > 1 ? linesOfTrace(after.trace, 200) : [];
    for (const step of steps) print(colors.dim(`    · ${oneLine(step, 108)}`));
    if (after.output !== null) print(`    ${oneLine(after.output, 110)}`);
    print(colors.dim(`    ${oneLine(after.error ?? after.feedback, 220)}`));
  }
  if (missed.length > CASES_LISTED)
    print(colors.dim(`… and ${missed.length - CASES_LISTED} more, which --json lists.`));
  const cases = scoreSummaryOf(view, candidate).cases - unscored.length;
  print(`${cases - missed.length} of ${count(cases, "case")} passed every check.`);
}

export function printDiff(view: RunView, candidate: CandidateView): void {
  for (const part of view.started.parts) {
    const text = candidate.texts[part.name] ?? part.text;
    if (text === part.text) continue;
    print(colors.bold(harmless(`${nameOf({ parts: [part] })}, candidate ${candidate.id}`)));
    print(`${markedDiff(part.text, text, colors)}\n`);
  }
}

/** Word by word: in colour on a terminal, and with git's `[-…-]` and `{+…+}` anywhere else. */
export function markedDiff(
  before: string,
  after: string,
  { isColorSupported, green, red, strikethrough }: Colors,
): string {
  const mark = ({ kind, text }: DiffPiece): string => {
    if (kind === "same") return text;
    if (!isColorSupported) return kind === "added" ? `{+${text}+}` : `[-${text}-]`;
    return kind === "added" ? green(text) : red(strikethrough(text));
  };
  return wordDiff(harmless(before), harmless(after)).map(mark).join("").trimEnd();
}

function printContributions({ contributions }: RunView): void {
  if (contributions.length === 0) return;
  const rows = contributions.map((each) => [
    each.inWinner ? "✓" : "",
    oneLine(each.text, 60),
    describeContribution(each),
  ]);
  print(`${colors.bold("What each alternative adds")} ${colors.dim("(✓ is in the best)")}\n${table(rows)}\n`);
}
