import path from "node:path";
import { Problem } from "../base/problem";
import type { Shell } from "../engine/execution/shell";
import type { JobName } from "../features/summaries";
import { writeChanges } from "../prompts/write-back/write-files";
import { runJson } from "../reports/json";
import { phaseOf } from "../reports/status";
import { previewRequest } from "../runner/preview";
import { type Finished, resumeRun, startRun } from "../runner/start";
import { candidateIn, changesFor } from "../runs/changes";
import type { RunEvent, Started } from "../runs/events";
import { summaryOf } from "../runs/history";
import { readView } from "../runs/journal/read";
import { withLaterRun } from "../runs/later-runs";
import { journalIn, rootOf } from "../runs/store";
import { foldAll, isSearch, type RunView } from "../runs/view";
import { progressOf } from "../runs/view/wording";
import { suiteSchema } from "../suite/schema";
import { processPlatform } from "./platform";

// The package's public surface. Programs rely on it: add, and never rename or remove.

/** The jobs whose results have a type below. */
const LIBRARY_JOBS: readonly string[] = ["optimize", "eval"] satisfies JobName[];

/** A preset, or caps that are never passed. */
export type Budget = "light" | "medium" | "heavy" | { calls?: number; usd?: number; minutes?: number };

export interface Usage {
  calls: number;
  cached: number;
  inputTokens: number;
  outputTokens: number;
  /** `null` where no price is known. */
  usd: number | null;
}

export interface Progress {
  /** In words, such as "Testing on held-out cases". */
  phase: string;
  /** From 0 to 1. */
  done: number;
  usage: Usage;
}

export interface ResumeOptions {
  /** In place of the suite's. */
  budget?: Budget;
  /** Stops the run cleanly. The promise then resolves with the status `stopped`. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Is told what went wrong beside the run, such as a tracker that is down. */
  onWarning?(message: string): void;
}

export interface Options extends ResumeOptions {
  /** In place of the suite's: a name, `PROVIDER:NAME` or a profile. */
  model?: string;
  baseUrl?: string;
  judge?: string;
  /** `false` asks the model again, even where the cache has its reply. */
  cache?: boolean;
}

export interface OptimizeOptions extends Options {
  reflector?: string;
  strategy?: "auto" | "gepa" | "bootstrap" | "mipro" | "genetic" | "combine" | "shorten";
}

export interface Run {
  run: string;
  /** The folder of the run's journal, which `resume` and `apply` need. */
  folder: string;
  status: "finished" | "stopped" | "failed";
  /** Why the run stopped or failed. */
  cause?: string;
  /** For a run that its cap stopped: a cap to resume it with. */
  neededCap?: Exclude<Budget, string>;
  /** The latest estimate of the whole run, from what its calls really cost. */
  estimate?: { calls: number; usd: number | null; minutes: number; reason: string };
  /** How many cases ended in an error. No score counts them. */
  errors: number;
  notices?: string[];
  usage: Usage;
}

export interface Optimized extends Run {
  job: "optimize";
  /** `null` until it has finished. */
  verdict: "better" | "worse" | "unproven" | "unchanged" | null;
  /** On held-out cases. The interval is the 95% one of the gain. */
  test: { cases: number; before: number; after: number; interval: [number, number] } | null;
  /** The labels, checks and groups on which the winner is shown to be worse. `apply` does not look at them. */
  regressions: { label: string; before: number; after: number }[];
  /** By part. A single part is named `prompt`. */
  best: Record<string, string> | null;
}

export interface Evaluated extends Run {
  job: "eval";
  score: number | null;
  cases: { output: string | null; score: number | null; pass: boolean; error: string | null; feedback: string }[];
}

export interface PreviewOptions extends Pick<Options, "model" | "baseUrl" | "budget"> {
  /** The case's number, counted from 1. The default is 1. */
  case?: number;
}

export interface Previewed {
  /** The wire protocol. */
  api: string;
  /** The body. */
  request: Record<string, unknown>;
  notices: string[];
  /** What to know in reading the request, such as that it is the first of several. */
  notes: string[];
  /** Why a run would not start, if it would not. */
  refusal: string | null;
}

/** Searches for a better prompt, and tests it on held-out cases. It writes nothing into your files. */
export async function optimize(suite: string, options: OptimizeOptions = {}): Promise<Optimized> {
  return resultOf<Optimized>(await start("optimize", suite, options));
}

/** Scores the prompt as it stands, on all cases. */
export async function evaluate(suite: string, options: Options = {}): Promise<Evaluated> {
  return resultOf<Evaluated>(await start("eval", suite, options));
}

/** The request that a run would send for one case. It calls no model, and needs no key. */
export async function preview(suite: string, options: PreviewOptions = {}): Promise<Previewed> {
  const { case: number, model, baseUrl } = options;
  const overrides = { model, baseUrl, budget: checked(options.budget) };
  return previewRequest(suitePath(suite), { case: number, overrides }, await processPlatform(path.dirname(suite)));
}

/** Goes on with a stopped run, and pays for no answered call again. */
export async function resume(
  { folder }: Pick<Run, "folder">,
  options: ResumeOptions = {},
): Promise<Optimized | Evaluated> {
  const started = (await summaryOf(folder))?.started;
  if (!started || !LIBRARY_JOBS.includes(started.job))
    throw new Problem('This is not a run of optimize or evaluate. Continue it with "burnish resume".', {
      file: folder,
    });
  const shell = await shellFor(path.resolve(rootOf(folder), started.suite), options);
  return resultOf<Optimized | Evaluated>(await resumeRun(folder, shell, checked(options.budget)));
}

/** Writes a run's winner into its files, whatever its verdict, and resolves with the files that changed. */
export async function apply({ folder }: Pick<Run, "folder">): Promise<string[]> {
  const view = await readView(journalIn(folder));
  const best = candidateIn(view, undefined);
  return !isSearch(view.started) || best.id === 0
    ? []
    : writeChanges((await withLaterRun(folder, changesFor(folder, view, best))).changes, { overwrite: false });
}

async function start(job: Started["job"], suite: string, options: OptimizeOptions): Promise<Finished | undefined> {
  const { model, baseUrl, judge, reflector, strategy, cache = true } = options;
  const overrides = { model, baseUrl, judge, reflector, strategy, budget: checked(options.budget) };
  return startRun(job, suitePath(suite), { cache, overrides }, await shellFor(suite, options));
}

function suitePath(suite: string): string {
  if (typeof suite !== "string") throw new Problem('Give the path of a suite, such as "prompt.burnish.yaml".');
  return suite;
}

function checked(budget: Budget | undefined): Budget | undefined {
  if (suiteSchema.shape.budget.safeParse(budget).success) return budget;
  throw new Problem('"budget" must be light, medium or heavy, or any of { calls, usd, minutes } above 0.');
}

async function shellFor(suite: string, { signal, onProgress, onWarning }: ResumeOptions): Promise<Shell> {
  let view: RunView | undefined;
  const tell = (event: RunEvent): void => {
    view = foldAll(view, [event]);
    if (!view || event.type === "case" || event.type === "result") return;
    const progress = { phase: view.ended ? "Ended" : phaseOf(view), done: progressOf(view), usage: view.usage };
    // Deferred, since the gate would take an error thrown by the listener for a failed call.
    queueMicrotask(() => onProgress?.(progress));
  };
  return {
    platform: await processPlatform(path.dirname(suite), signal),
    interaction: {
      report: (update) => update.kind === "warning" && onWarning?.(update.message),
      onEvent: (event) => onProgress && tell(event),
    },
  };
}

/** The shapes are those of `--json`, which the job decides. */
function resultOf<T extends Run>(finished: Finished | undefined): T {
  if (!finished) throw new Error("The run was declined, though nobody was asked.");
  return { ...runJson(finished.view), job: finished.view.started.job, folder: finished.folder } as object as T;
}
