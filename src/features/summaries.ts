import type { JobSummary } from "../jobs/summary";
import { compareSummary } from "./compare/summary";
import { checkSummary } from "./compare/summary/check";
import { evaluateSummary } from "./evaluate/summary";
import { optimizeSummary, retestSummary } from "./optimize/summary";
import { varySummary } from "./robustness/summary";

/** Every job's summary, by the name that a journal stores. It is apart from `jobs.ts`, so showing a run loads no engine. */
const SUMMARIES = {
  optimize: optimizeSummary,
  retest: retestSummary,
  eval: evaluateSummary,
  compare: compareSummary,
  check: checkSummary,
  vary: varySummary,
} satisfies Record<string, JobSummary>;

export type JobName = keyof typeof SUMMARIES;

export function isJobName(name: string): name is JobName {
  return Object.hasOwn(SUMMARIES, name);
}

/** For a run of a job that a later release adds. */
const UNKNOWN_JOB: JobSummary = {
  verbs: ["Run", "Running"],
  phase: () => "Running",
  outcome: ({ job }) => ({
    title: "Finished",
    detail: `This Burnish has no job "${job}"`,
    advice: "Update Burnish to see the result.",
  }),
  json: () => ({}),
  report: () => [],
  terminal: () => [],
};

export function summaryFor(job: string): JobSummary {
  return isJobName(job) ? SUMMARIES[job] : UNKNOWN_JOB;
}
