import { count, excerptOf } from "../base/text/wording";
import { WORKING_COPY } from "../features/compare/summary/check";
import { againstFirst } from "../features/compare/summary/paired";
import { type Block, type Document, sentence } from "../jobs/report-blocks";
import type { RunView } from "../runs/view";
import { runJson } from "./json";
import { junitFile, xml } from "./junit";
import { reportOf } from "./run";
import { outcomeOf } from "./status";

/** What became of each suite that `check` found changed. */
export type Checked = { suite: string } & (
  | { view: RunView }
  /** An `error` is in the working copy, and `untested` is for an earlier version that cannot be run. */
  | { verdict: "untested" | "error"; reason: string }
);

/** With `onRegression`, a proven loss on one label, check or group counts too. */
export function isLoss(checked: Checked, onRegression = false): boolean {
  const { verdict, regressions = [] } = ("view" in checked && checked.view.ended) || {};
  return verdict === "worse" || (onRegression && regressions.length > 0);
}

export function checkedJson({ suite, ...checked }: Checked): object {
  return "view" in checked
    ? { suite, ...runJson(checked.view) }
    : { suite, ...checked, test: null, fixed: [], broken: [] };
}

function describeChecked(checked: Checked): { title: string; text: string } {
  if (!("view" in checked)) return { title: checked.verdict === "error" ? "Error" : "Untested", text: checked.reason };
  const { title, detail, advice = "" } = outcomeOf(checked.view);
  return { title, text: `${sentence(detail)} ${advice}`.trim() };
}

/** The result in a sentence. */
export function describeChecks(all: readonly Checked[], base: string): string {
  if (all.length === 0) return `No suite's prompt or model has changed since ${base}.`;
  const losses = all.filter((each) => isLoss(each)).length;
  const regressed = all.filter((each) => isLoss(each, true)).length - losses;
  const open = all.filter((each) => !("view" in each && each.view.ended?.verdict)).length;
  const judged = all.length - open;
  const verdicts =
    losses > 0
      ? `A proven loss in ${losses} of ${count(judged, "changed suite")}.`
      : `No proven loss${regressed > 0 ? " overall" : ""} in ${count(judged, "changed suite")}.`;
  return [
    ...(judged > 0 ? [verdicts] : []),
    ...(regressed > 0 ? [`Regressions on some labels, checks or groups in ${count(regressed, "suite")}.`] : []),
    ...(open > 0 ? [`No verdict for ${count(open, "suite")}.`] : []),
  ].join(" ");
}

/** A pull request's comment. Losses come first. */
export function checksReport(all: readonly Checked[], base: string): Document {
  const title = `Burnish: ${describeChecks(all, base)}`;
  const sections = all
    .toSorted((a, b) => Number(isLoss(b)) - Number(isLoss(a)))
    .flatMap((checked): Block[] => [
      { kind: "heading", text: checked.suite },
      ...("view" in checked
        ? reportOf(checked.view).blocks.flatMap((block) =>
            block.kind === "title"
              ? []
              : block.kind === "heading"
                ? { ...block, kind: "text" as const, text: `${block.text}:` }
                : block,
          )
        : [{ kind: "verdict", ...describeChecked(checked), tone: "plain" } as const]),
    ]);
  return { title, blocks: [{ kind: "title", text: title }, ...sections] };
}

/** One test for each suite, so that the report fails exactly when the command does. */
export function checksJunit(all: readonly Checked[], onRegression = false): string {
  const tests = all.map((checked) => {
    const { title, text } = describeChecked(checked);
    const view = "view" in checked ? checked.view : undefined;
    const isSkipped = "verdict" in checked && checked.verdict === "untested";
    const state = isLoss(checked, onRegression)
      ? "failure"
      : isSkipped
        ? "skipped"
        : view?.ended?.verdict
          ? undefined
          : "error";
    const broken = ((view && againstFirst(view, WORKING_COPY))?.broken ?? []).map(
      ({ on, before, after }) =>
        `Broke case ${on.id + 1}: ${[on.input, before.output, after.error ?? after.output].map((each, at) => `${["", "was ", "now "][at]}${excerptOf(each ?? "", 120)}`).join("; ")}`,
    );
    const detail = xml([`${title}. ${text}`, ...broken].join("\n"));
    const inner = state
      ? `<${state} message="${xml(`${title}. ${text}`)}">${detail}</${state}>`
      : `<system-out>${detail}</system-out>`;
    return {
      state,
      text: `    <testcase classname="burnish check" name="${xml(checked.suite)}" time="${(view?.elapsedMs ?? 0) / 1000}">${inner}</testcase>\n`,
    };
  });
  return junitFile(
    "burnish check",
    tests,
    all.reduce((ms, each) => ms + ("view" in each ? each.view.elapsedMs : 0), 0),
  );
}
