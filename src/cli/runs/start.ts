import path from "node:path";
import { asOnDisk } from "../../base/files/paths";
import { writeOut } from "../../base/files/write-out";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { exporterTo } from "../../features/robustness/export";
import type { RunOptions } from "../../jobs/job";
import { runJson } from "../../reports/json";
import { junitOf } from "../../reports/junit";
import { markdownOf } from "../../reports/markdown";
import { reportOf } from "../../reports/run";
import { type Finished, resumeRun, startRun } from "../../runner/start";
import type { Overrides, Started } from "../../runs/events";
import { findRun, summaryOf } from "../../runs/history";
import { rootOf } from "../../runs/store";
import { bestOf, isSearch, type RunView } from "../../runs/view";
import { parametersAdvice, scoreText } from "../../runs/view/wording";
import { openSuite } from "../../suite/open";
import { EXIT } from "../exit-codes";
import { capAsFlag } from "../flags";
import { inTerminal } from "../shell";
import { printJson, tell } from "../terminal";
import { writeCandidate } from "./history";
import { printReport } from "./print";

export interface RunFlags
  extends Pick<Overrides, "model" | "reflector" | "judge" | "synthesizer" | "baseUrl" | "budget"> {
  json?: boolean;
  cache?: boolean;
  yes?: boolean;
  apply?: boolean;
  force?: boolean;
  replay?: string;
  failUnder?: number;
  junit?: string;
  markdown?: string;
  out?: string;
}

/** Runs a job in the terminal, prints its result, and gives the exit code. `own` has the options that only this job takes. */
export async function start(
  job: Started["job"],
  suite: string,
  flags: RunFlags,
  own: Partial<RunOptions> = {},
): Promise<number> {
  const { model, reflector, judge, synthesizer, baseUrl, budget } = flags;
  const overrides = { model, reflector, judge, synthesizer, baseUrl, budget, ...own.overrides };
  if (flags.out !== undefined) exporterTo(flags.out);
  await refuseOffScale(flags, async () => (await openSuite(path.resolve(suite))).settings.evaluator?.unbounded);
  const options = {
    ...own,
    cache: flags.cache !== false,
    replay: flags.replay && path.resolve(flags.replay),
    overrides: Object.values(overrides).some(Boolean) ? overrides : undefined,
  };
  const run = await inTerminal(path.dirname(suite), flags.yes === true, (shell) =>
    startRun(job, asOnDisk(process.cwd(), path.resolve(suite)), options, shell),
  );
  return run ? conclude(run, flags) : EXIT.interrupted;
}

async function refuseOffScale(
  { failUnder = 0 }: RunFlags,
  isUnbounded: () => Promise<boolean | undefined>,
): Promise<void> {
  if ((failUnder < 0 || failUnder > 1) && !(await isUnbounded()))
    throw new Problem("--fail-under must be a score from 0 to 1, such as 0.8.");
}

export async function resume(name: string, flags: RunFlags): Promise<number> {
  const folder = await findRun(name, process.cwd());
  const started = (await summaryOf(folder))?.started;
  await refuseOffScale(flags, async () => started?.unbounded);
  const suite = path.resolve(rootOf(folder), started?.suite ?? ".burnish");
  const run = await inTerminal(path.dirname(suite), flags.yes === true, (shell) =>
    resumeRun(folder, shell, flags.budget),
  );
  return run ? conclude(run, flags) : EXIT.interrupted;
}

async function conclude(
  { folder, view }: Finished,
  { json, apply, force, failUnder, out, junit, markdown }: RunFlags,
): Promise<number> {
  const { started, ended } = view;
  if (json) printJson(runJson(view));
  else printReport(view);
  const fix = `The run is saved: "burnish resume ${started.run}" writes it with no new call.`;
  if (junit !== undefined) await writeOut(junit, junitOf(view), fix);
  if (markdown !== undefined) await writeOut(markdown, markdownOf(reportOf(view)), fix);
  if (out !== undefined) await exporterTo(out)(view);

  if (ended?.status !== "finished") {
    if (json) tell(ended?.cause?.message);
    const raised = ended?.neededCap ? ` --budget ${capAsFlag(ended.neededCap)}` : "";
    if (ended?.status === "stopped") tell(`Resume with: burnish resume ${started.run}${raised}`);
    return ended?.cause?.by === "user" ? EXIT.interrupted : EXIT.stopped;
  }
  const best = bestOf(view);
  if (!isSearch(started)) {
    if (apply) tell("Nothing was written, since this run is no search.");
    return gate(view, failUnder);
  }
  if ((ended.verdict === "better" || ended.noWorse) && best?.id === 0) {
    tell(`Your prompt needs no change for ${started.models.task}.`);
  } else if ((ended.verdict === "better" || ended.noWorse) && best) {
    if (json && best.parameters) tell(parametersAdvice(best.parameters));
    if (apply && ended.regressions?.length && !force)
      tell(`Nothing was written, since the winner has regressions. Take it anyway with: burnish apply ${started.run}`);
    else if (apply) await writeCandidate(folder, view, best);
    else tell(`Write it into the file with: burnish apply ${started.run}`);
  } else if (apply) {
    tell(
      `Nothing was written, since ${started.baseline ? "the winner is not shown to be within the margin" : 'the verdict is not "better"'}.`,
    );
  }
  if (!started.baseline && ended.tokens && ended.verdict === "unproven")
    tell(`Take the shorter text with: burnish apply ${started.run}`);
  else if (best?.id && !ended.test) tell(`Take the best text with: burnish apply ${started.run}`);
  return EXIT.done;
}

/** The exit code of a finished run that is no search. */
function gate({ started, ended }: RunView, failUnder: number | undefined): number {
  if (ended?.verdict === "worse") return EXIT.under;
  if (failUnder !== undefined && ended?.score === null) {
    tell("--fail-under needs a score, and no case has one. Add an assertion.");
    return EXIT.under;
  }
  if (failUnder === undefined || typeof ended?.score !== "number") return EXIT.done;
  if (ended.score < failUnder) {
    tell(`The score, ${ended.score.toFixed(4)}, is under ${scoreText(started, failUnder)}.`);
    return EXIT.under;
  }
  if (ended.errors) {
    tell(`--fail-under needs a score for every case, and ${count(ended.errors.after, "case")} ended in an error.`);
    return EXIT.under;
  }
  return EXIT.done;
}
