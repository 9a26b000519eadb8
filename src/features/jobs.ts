import { Problem } from "../base/problem";
import type { JobDefinition } from "../jobs/job";
import { checkJob } from "./compare/check/job";
import { compareJob } from "./compare/job";
import { evaluateJob } from "./evaluate/job";
import { optimizeJob } from "./optimize/job";
import { retestJob } from "./optimize/retest";
import { varyJob } from "./robustness/job";
import { isJobName, type JobName } from "./summaries";

/** Every job, by the name that a journal stores. The compiler asks for a line here for each name in `summaries.ts`. */
const JOBS: Record<JobName, JobDefinition> = {
  optimize: optimizeJob,
  retest: retestJob,
  eval: evaluateJob,
  compare: compareJob,
  check: checkJob,
  vary: varyJob,
};

export function jobNamed(name: string): JobDefinition {
  if (!isJobName(name)) throw new Problem(`This Burnish has no job "${name}". Update Burnish to resume this run.`);
  return JOBS[name];
}
