import { Problem } from "../base/problem";
import { compareJob } from "../jobs/compare";
import { evaluateJob } from "../jobs/evaluate";
import type { JobDefinition } from "../jobs/job";
import { optimizeJob } from "../jobs/optimize";
import { varyJob } from "../jobs/vary";
import { isJobName, type JobName } from "./summaries";

/** Every job, by the name that a journal stores. The compiler asks for a line here for each name in `summaries.ts`. */
const JOBS: Record<JobName, JobDefinition> = {
  optimize: optimizeJob,
  eval: evaluateJob,
  compare: compareJob,
  vary: varyJob,
};

export function jobNamed(name: string): JobDefinition {
  if (!isJobName(name)) throw new Problem(`This Burnish has no job "${name}". Update Burnish to go on with this run.`);
  return JOBS[name];
}
