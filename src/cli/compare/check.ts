import { existsSync } from "node:fs";
import path from "node:path";
import { asOnDisk, isWithin } from "../../base/files/paths";
import { projectFiles } from "../../base/files/project-files";
import { writeOut } from "../../base/files/write-out";
import { Problem, Stopped } from "../../base/problem";
import { changeOf, deletedSuites, mayHaveChanged } from "../../features/compare/check/changed";
import { type Checked, checkedJson, checksJunit, checksReport, describeChecks, isLoss } from "../../reports/check";
import { markdownOf } from "../../reports/markdown";
import type { Overrides } from "../../runs/events";
import type { RunView } from "../../runs/view";
import { isSuiteName, SUITE_SUFFIX } from "../../suite/paths";
import { type ChangedFiles, changedFiles, commitOf } from "../../suite/revision/changes";
import { EXIT } from "../exit-codes";
import type { RunFlags } from "../runs/start";
import { colors, harmless, print, printJson, tell, tellError, tellWarning } from "../terminal";

type CheckFlags = RunFlags & { base: string; failOnRegression?: boolean };

export async function check(named: string[], flags: CheckFlags): Promise<number> {
  const { base, json, markdown, junit, failOnRegression } = flags;
  const here = process.cwd();
  const suites =
    named.length > 0 ? named.map((each) => asOnDisk(here, path.resolve(each))) : [...projectFiles(here, isSuiteName)];
  const [first] = suites;
  const folder = named.length > 0 && first && existsSync(first) ? path.dirname(first) : here;
  const commit = await commitOf(base, folder);
  const changed = await changedFiles(commit, folder);
  const deleted = named.length > 0 ? [] : deletedSuites(changed).filter((file) => isWithin(here, file));
  if (suites.length + deleted.length === 0)
    throw new Problem(
      `No ${SUITE_SUFFIX} file is in this folder or under it. Name a suite, or write one with "burnish init".`,
    );

  const all: Checked[] = [];
  let trouble: number = EXIT.done;
  for (const file of [...suites, ...deleted]) {
    const suite = path.relative(here, file).replaceAll(path.sep, "/");
    try {
      const checked = deleted.includes(file) ? DELETED : await checkSuite(file, changed, commit, flags);
      if (!checked) continue;
      all.push({ suite, ...checked });
      if (!("view" in checked)) tellWarning(harmless(`${suite} is untested. ${checked.reason}`));
      else if (checked.view.ended?.cause?.by === "user") return EXIT.interrupted;
      else if (checked.view.ended?.status !== "finished") trouble ||= EXIT.stopped;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      // One broken suite must not hide a loss in another.
      const reason = error.message.replaceAll(`${here}${path.sep}`, "");
      all.push({ suite, verdict: "error", reason });
      tellError(harmless(reason));
      trouble ||= error instanceof Stopped ? EXIT.stopped : EXIT.badInput;
    }
  }

  if (json) printJson(all.map(checkedJson));
  else print(`${all.length > 0 ? "\n" : ""}${colors.bold(harmless(describeChecks(all, base)))}`);
  if (markdown !== undefined) await writeOut(markdown, markdownOf(checksReport(all, base)));
  if (junit !== undefined) await writeOut(junit, checksJunit(all, failOnRegression));
  return all.some((each) => isLoss(each, failOnRegression)) ? EXIT.under : trouble;
}

type Outcome = { view: RunView } | { verdict: "untested"; reason: string };

const DELETED: Outcome = { verdict: "untested", reason: "The suite has been deleted." };

/** `undefined` for a suite that sends what it sent before. The engine is loaded only for one that does not. */
async function checkSuite(
  file: string,
  changed: ChangedFiles,
  commit: string,
  flags: CheckFlags,
): Promise<Outcome | undefined> {
  if (!(await mayHaveChanged(file, changed))) return undefined;
  const { baseUrl, judge, budget, base } = flags;
  const overrides: Overrides = { baseUrl, judge, budget, base: { commit, name: base } };
  const change = await changeOf(file, overrides);
  if (change.kind === "untested") return { verdict: "untested", reason: change.reason };
  if (change.kind === "same") return undefined;

  const [{ inTerminal }, { startRun }, { printReport }] = await Promise.all([
    import("../shell"),
    import("../../runner/start"),
    import("../runs/print"),
  ]);
  const run = await inTerminal(path.dirname(file), flags.yes === true, (shell) =>
    startRun("check", file, { cache: flags.cache !== false, overrides }, shell),
  );
  if (!run) throw new Stopped("The run was declined.");
  if (!flags.json) printReport(run.view);
  else if (run.view.ended?.cause) tell(harmless(run.view.ended.cause.message));
  return { view: run.view };
}
