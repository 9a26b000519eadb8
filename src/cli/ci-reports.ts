import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { messageOf, Problem } from "../base/problem";
import { count, shortened } from "../base/wording";
import { gridRows } from "../runs/grid";
import { describeModels, describeUsage, nameOf, outcomeOf, scoreText } from "../runs/narrate";
import { robustnessRows } from "../runs/robustness";
import { type CaseResult, caseIdsOf, passed, type RunView, standingOf } from "../runs/view";

const CASES_LISTED = 50;
const TEXT_CHARACTERS = 10_000;

export async function writeReports(view: RunView, files: { junit?: string; markdown?: string }): Promise<void> {
  for (const [file, write] of [
    [files.junit, junitOf],
    [files.markdown, markdownOf],
  ] as const) {
    if (file === undefined) continue;
    try {
      await mkdir(path.dirname(file), { recursive: true });
      await writeFile(file, write(view));
    } catch (error) {
      throw new Problem(
        `Cannot write the report: ${messageOf(error)}. The run is saved: "burnish resume ${view.started.run}" writes it with no new call.`,
        { file },
      );
    }
  }
}

function rowsOf(
  view: RunView,
): { id: number; input: string; expected: string | null; result: CaseResult | undefined }[] {
  return caseIdsOf(view.started).map((id) => {
    const { input = "", expected = null } = view.cases.get(id) ?? {};
    return { id, input, expected, result: view.candidates.get(0)?.results.get(id) };
  });
}

/** XML cannot hold most control characters, even escaped. */
function xml(text: string): string {
  return shortened(text, TEXT_CHARACTERS)
    .replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD")
    .replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function brief(text: string, length: number): string {
  const characters = [...text.replace(/\s+/g, " ").trim()];
  return characters.slice(0, length).join("") + (characters.length > length ? "…" : "");
}

export function junitOf(view: RunView): string {
  const suite = xml(view.started.suite);
  const cases = rowsOf(view).map(({ id, input, expected, result }) => {
    const state = !result ? "skipped" : result.error !== null ? "error" : passed(result) ? undefined : "failure";
    const message = result ? (result.error ?? result.feedback) : "The run stopped before this case.";
    const detail = [
      `Input: ${input}`,
      ...(expected === null ? [] : [`Expected: ${expected}`]),
      `Output: ${result?.output ?? ""}`,
      message,
    ].join("\n");
    const inner =
      state === undefined
        ? ""
        : `<${state} message="${xml(brief(message, 300))}">${state === "skipped" ? "" : xml(detail)}</${state}>`;
    const name = xml(`case ${id + 1}${input && `: ${brief(input, 80)}`}`);
    return {
      state,
      text: `    <testcase classname="${suite}" name="${name}" time="${(result?.ms ?? 0) / 1000}">${inner}</testcase>\n`,
    };
  });
  const tally = (state: string): number => cases.filter((each) => each.state === state).length;
  const totals = `tests="${cases.length}" failures="${tally("failure")}" errors="${tally("error")}" skipped="${tally("skipped")}" time="${view.elapsedMs / 1000}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="burnish" ${totals}>
  <testsuite name="${suite}" ${totals}>
${cases.map(({ text }) => text).join("")}  </testsuite>
</testsuites>
`;
}

/** A model's text must not become a link, an image, a mention or markup on a pull request. */
function plain(text: string): string {
  return brief(text, 200)
    .replace(/[\\`*_[\]<>|&~$#]/g, "\\$&")
    .replace(/@|:(?=\/\/)|(?<=www)\./g, "$&\u2060");
}

function tableOf([head = [], ...rows]: readonly string[][]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return [line(head), line(head.map(() => "---")), ...rows.map((row) => line(row.map(plain)))].join("\n");
}

export function markdownOf(view: RunView): string {
  const { started, usage, elapsedMs } = view;
  const { title, detail } = outcomeOf(view);
  const head = [`## ${plain(nameOf(started))}`, `**${title}.** ${plain(detail.replace(/\.?$/, "."))}`];
  const foot = `${plain(describeModels(started))}: ${describeUsage(usage, elapsedMs)}.${started.replay ? " A replay: no model was called." : ""}`;
  return `${[...head, ...(started.job === "compare" ? [tableOf(gridRows(view))] : started.job === "vary" ? [tableOf(robustnessRows(view))] : evaluationOf(view)), foot].join("\n\n")}\n`;
}

function evaluationOf(view: RunView): string[] {
  const rows = rowsOf(view);
  const missed = rows.filter(({ result }) => result && !passed(result));
  const { checks, errors, cases } = standingOf(view, view.candidates.get(0));
  const listed = missed
    .slice(0, CASES_LISTED)
    .map(({ id, input, expected, result }) => [
      String(id + 1),
      input,
      expected ?? "",
      result?.output ?? "",
      result?.error ?? result?.feedback ?? "",
    ]);
  return [
    `${cases - missed.length} of ${count(rows.length, "case")} passed${errors > 0 ? `, and ${errors} ended in errors` : ""}.`,
    tableOf([
      ["check", "score"],
      ...view.started.checks.map((name, at) => [name, scoreText(view.started, checks[at])]),
    ]),
    ...(listed.length > 0 ? [tableOf([["case", "input", "expected", "output", "what is wrong"], ...listed])] : []),
    ...(missed.length > CASES_LISTED ? [`… and ${missed.length - CASES_LISTED} more.`] : []),
  ];
}
