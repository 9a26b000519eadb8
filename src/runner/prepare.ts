import path from "node:path";
import { Problem, unlessBroken } from "../base/problem";
import type { Platform, RunPreview } from "../engine/execution/shell";
import { jobNamed } from "../features/jobs";
import { scoredOver } from "../features/robustness/suite-variations";
import type { JobDefinition, JobDetails, RunOptions } from "../jobs/job";
import { relativePath } from "../prompts/place";
import type { Overrides, Started } from "../runs/events";
import { listRuns, liveTwinsAmong, type RunSummary } from "../runs/history";
import { readView } from "../runs/journal/read";
import { storeFor } from "../runs/store";
import type { CodeAccess } from "../suite/open";
import { loadWithBase } from "../suite/revision/load";
import type { Suite } from "../suite/suite";
import { withoutCached } from "./count-cache";
import { type ResolvedModels, resolveModels, variationsFor } from "./models";

export interface PreparedRun {
  job: JobDefinition;
  suite: Suite;
  models: ResolvedModels;
  details: JobDetails;
  /** The user's overrides, on top of the job's own. */
  overrides: Overrides | undefined;
  preview: RunPreview;
}

function overridesFor(job: JobDefinition, { overrides }: RunOptions): Overrides | undefined {
  return job.overrides ? { ...job.overrides, ...overrides } : overrides;
}

/** Reads a suite as a job runs it. */
export async function loadFor(
  name: Started["job"],
  file: string,
  options: RunOptions,
  platform: Platform,
  code?: CodeAccess,
): Promise<Suite> {
  const suite = await loadWithBase(file, {
    trusted: platform.defaults.trusted,
    overrides: overridesFor(jobNamed(name), options),
    code,
  });
  if (suite.evalOnly && !jobNamed(name).takesAnySuite)
    throw new Problem(`${suite.evalOnly} Burnish can only evaluate it: use "burnish eval".`, { file: suite.file });
  if (suite.findCases && options.replay !== undefined)
    throw new Problem(
      "Tests call their own model, so a recording cannot answer for it. Run them live.",
      suite.at("evaluator"),
    );
  return suite;
}

/** Plans a job on a suite. It opens no model, and writes nothing. */
export async function prepareRun(
  name: Started["job"],
  loaded: Suite,
  options: RunOptions,
  platform: Platform,
): Promise<PreparedRun> {
  if (loaded.findCases)
    throw new Problem(
      "This suite's cases are tests, which must run before there is an estimate. Start it with Evaluate or Optimize.",
      loaded.at("evaluator"),
    );
  const job = jobNamed(name);
  const overrides = overridesFor(job, options);
  const recording = options.replay === undefined ? undefined : await readView(options.replay).catch(unlessBroken);
  const suite = recording && !recording.started.grouped ? { ...loaded, findsNoGroups: true } : loaded;
  const store = storeFor(suite.file);
  const root = path.dirname(store);
  const models = await resolveModels(job, suite, options.replay, platform);
  const details = (await job.prepare?.(suite, models.facts, options)) ?? {};
  const runs = await listRuns([store]);
  const {
    plan: whole,
    notices: planned,
    provable,
    isUnbalanced,
  } = job.plan({
    ...details,
    suite,
    models: models.facts,
    variations: variationsFor(job, suite),
    msPerCall: options.replay ? 0 : lastPace(runs, models),
  });
  const work = options.cache ? job.fixedWork?.(suite, details) : undefined;
  const plan = work
    ? { ...whole, estimate: await withoutCached(whole.estimate, work, { suite, models, runs }) }
    : whole;
  const onRequest = [...new Set([...suite.notices, ...models.notices])];
  const parts = suite.parts.map(({ name, place, text }) => ({
    name,
    place: { ...place, file: relativePath(root, place.file) },
    text,
  }));
  const twins = liveTwinsAmong(runs, name, suite.file).map(
    ({ started }) => `Run ${started.run} is doing the same on this suite right now, so calls may be paid for twice.`,
  );
  const preview = {
    job: name,
    parts,
    models: models.names,
    hosts: models.hosts,
    strategy: details.strategy,
    plan,
    provable,
    isUnbalanced,
    compare: details.compare,
    baseline: details.baseline,
    replay: options.replay && relativePath(root, options.replay),
    notices: [...new Set([...onRequest, ...planned, ...(scoredOver(suite)?.notices ?? []), ...twins])],
    checks: suite.checks.map(({ name }) => name),
    request: suite.settings.evaluator || suite.settings.program || options.replay ? undefined : { notices: onRequest },
  };
  return { job, suite, models, details, overrides, preview };
}

/** Wall time for each paid call in the newest run on the same model that made enough of them to tell. */
function lastPace(runs: readonly RunSummary[], { names }: ResolvedModels): number | undefined {
  const alike = runs.find(
    ({ started, ended }) => started.models.task === names.task && (ended?.usage.calls ?? 0) >= 20,
  );
  return alike?.ended && alike.ended.elapsedMs / alike.ended.usage.calls;
}
