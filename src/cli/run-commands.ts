import path from "node:path";
import { Problem } from "../base/problem";
import { percent } from "../base/wording";
import { type Finished, resumeRun, startRun } from "../jobs/start";
import type { Overrides, Started } from "../runs/events";
import { findRun, summaryOf } from "../runs/history";
import { parametersAdvice } from "../runs/narrate";
import { rootOf } from "../runs/store";
import { bestOf } from "../runs/view";
import { EXIT } from "./exit-codes";
import { writeCandidate } from "./history-commands";
import { runJson } from "./json";
import { printReport } from "./report";
import { inTerminal } from "./surroundings";
import { canAsk, printJson, tell } from "./terminal";

export interface RunFlags extends Overrides {
  json?: boolean;
  cache?: boolean;
  yes?: boolean;
  apply?: boolean;
  replay?: string;
  step?: boolean;
  from?: string;
  failUnder?: number;
}

export async function start(job: Started["job"], suite: string, flags: RunFlags): Promise<number> {
  const { model, reflector, judge, baseUrl, budget, strategy, step, from } = flags;
  const overrides = { model, reflector, judge, baseUrl, budget, strategy };
  if (step && !canAsk()) throw new Problem("--step asks about each change, so it needs a terminal. Leave it out here.");
  const options = {
    cache: flags.cache !== false,
    replay: flags.replay && path.resolve(flags.replay),
    overrides: Object.values(overrides).some(Boolean) ? overrides : undefined,
    stepByStep: step,
    from: from === undefined ? undefined : await findRun(from, process.cwd(), "optimize"),
  };
  const run = await inTerminal(path.dirname(suite), flags.yes === true, (surroundings) =>
    startRun(job, suite, options, surroundings),
  );
  return run ? conclude(run, flags) : EXIT.interrupted;
}

export async function resume(name: string, flags: RunFlags): Promise<number> {
  const folder = await findRun(name, process.cwd());
  const suite = path.resolve(rootOf(folder), (await summaryOf(folder))?.started.suite ?? ".burnish");
  const run = await inTerminal(path.dirname(suite), flags.yes === true, (surroundings) =>
    resumeRun(folder, surroundings, flags.budget),
  );
  return run ? conclude(run, flags) : EXIT.interrupted;
}

async function conclude({ folder, view }: Finished, { json, apply, failUnder }: RunFlags): Promise<number> {
  const { started, ended } = view;
  if (json) printJson(runJson(view));
  else printReport(view);

  if (ended?.status !== "finished") {
    if (json) tell(ended?.cause?.message);
    if (ended?.status === "stopped") tell(`Go on with: burnish resume ${started.run}`);
    return ended?.cause?.by === "user" ? EXIT.interrupted : EXIT.stopped;
  }
  const best = bestOf(view);
  if (ended.verdict === "better" && best) {
    if (json && best.parameters) tell(parametersAdvice(best.parameters));
    if (apply) await writeCandidate(folder, view, best);
    else tell(`Write it into the file with: burnish apply ${started.run}`);
  } else if (apply) {
    tell(`Nothing was written, since the verdict is not "better".`);
  }
  if (ended.tokens && ended.verdict === "unproven") tell(`Take the shorter text with: burnish apply ${started.run}`);
  if (failUnder !== undefined && typeof ended.score === "number" && ended.score < failUnder) {
    tell(`The score, ${ended.score.toFixed(4)}, is under ${percent(failUnder)}.`);
    return EXIT.under;
  }
  return EXIT.done;
}
