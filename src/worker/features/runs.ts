import { Problem } from "../../base/problem";
import type { JobName } from "../../features/summaries";
import type { RunOptions } from "../../jobs/job";
import { loadFor, prepareRun } from "../../runner/prepare";
import { type Finished, resumeRun, startRun } from "../../runner/start";
import type { Cap } from "../../runs/events";
import type { CallContext } from "../call-context";

export interface RunRequest {
  job: JobName;
  suite: string;
  options?: Partial<RunOptions>;
}

export const calls = ({ shell }: CallContext) => ({
  /** What a run would do and cost. No model is called. */
  estimate: async ({ job, suite, options: given }: RunRequest) => {
    const options = { cache: true, ...given };
    return (await prepareRun(job, await loadFor(job, suite, options, shell.platform), options, shell.platform)).preview;
  },

  start: async ({ job, suite, options }: RunRequest) =>
    folderOf(await startRun(job, suite, { cache: true, ...options }, shell)),

  resume: async (folder: string, cap?: Cap) => folderOf(await resumeRun(folder, shell, cap)),
});

/** The folder of a run that has ended, or `undefined` if the user declined the run. */
function folderOf(finished: Finished | undefined): string | undefined {
  // The host reads how a run ended from its journal. If the journal could not be written, this error says it instead.
  if (finished?.saved === false) throw new Problem(finished.view.ended?.cause?.message ?? "");
  return finished?.folder;
}
