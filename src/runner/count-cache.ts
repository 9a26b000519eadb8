import { cacheKey } from "../engine/gate";
import { Cache } from "../engine/gate/cache";
import type { JobDefinition } from "../jobs/job";
import { identityOf } from "../providers/models/model";
import type { Plan } from "../runs/events";
import type { RunSummary } from "../runs/history";
import { storeFor } from "../runs/store";
import type { Suite } from "../suite/suite";
import { fingerprintOf } from "./fingerprint";
import type { ResolvedModels } from "./models";

/** Of more cases than this, an even sample is looked up. */
const MOST_LOOKED_UP = 2000;

/**
 * An estimate without the calls that the cache will answer. Only a case's first call can be looked up. Its further
 * calls, such as the judge's, count as cached if one of `runs` had the same prompt, checks and models.
 */
export async function withoutCached(
  estimate: Plan["estimate"],
  { prompts, cases }: NonNullable<ReturnType<NonNullable<JobDefinition["fixedWork"]>>>,
  { suite, models, runs }: { suite: Suite; models: ResolvedModels; runs: readonly RunSummary[] },
): Promise<Plan["estimate"]> {
  if (runs.length === 0 || estimate.calls === 0) return estimate;
  const cache = new Cache(storeFor(suite.file));
  const sample = cases.filter((_, at) => at % Math.ceil(cases.length / MOST_LOOKED_UP) === 0);
  const requests = prompts.flatMap((texts) => sample.map((on) => suite.program.request(texts, on)));
  let hits = 0;
  for (const spec of models.taskModels) {
    // A model whose file is missing has no identity yet. The run reports that.
    const identity = await identityOf(spec).catch(() => undefined);
    if (identity) hits += requests.filter((request) => cache.get(cacheKey(identity, "task", request))).length;
  }
  if (hits === 0) return estimate;

  const now = fingerprintOf(suite, models);
  const wasRun = runs.some(
    ({ started: { fingerprint }, ended }) =>
      ended?.status === "finished" && ["prompt", "checks", "models"].every((what) => fingerprint[what] === now[what]),
  );
  const firstCalls = (hits * cases.length) / sample.length;
  const share = wasRun ? hits / requests.length / models.taskModels.length : firstCalls / estimate.calls;
  const cached = Math.round(estimate.calls * Math.min(1, share));
  const paid = 1 - cached / estimate.calls;
  const { calls, usd, minutes } = estimate;
  return { calls: calls - cached, usd: usd === null ? null : usd * paid, minutes: minutes * paid, cached };
}
