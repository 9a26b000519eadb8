import path from "node:path";
import { unlessBroken } from "../base/problem";
import type { Platform, RunPreview } from "../engine/execution/shell";
import { jobNamed } from "../features/jobs";
import { scoredOver } from "../features/robustness/suite-variations";
import type { JobDefinition, JobDetails, RunOptions } from "../jobs/job";
import { relativePath } from "../prompts/place";
import type { Overrides, Started } from "../runs/events";
import { listRuns, liveTwinsAmong, type RunSummary } from "../runs/history";
import { readView } from "../runs/journal/read";
import { storeFor } from "../runs/store";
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

/** Reads a suite and plans a job on it. It opens no model, and writes nothing. */
export async function prepareRun(
  name: Started["job"],
  suiteFile: string,
  options: RunOptions,
  platform: Platform,
): Promise<PreparedRun> {
  const job = jobNamed(name);
  const overrides = job.overrides ? { ...job.overrides, ...options.overrides } : options.overrides;
  const loaded = await loadWithBase(suiteFile, { trusted: platform.defaults.trusted, overrides });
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
