import { findRun } from "../../runs/history";
import { retestRequest } from "../../runs/retests";
import { type RunFlags, start } from "../runs/start";

export async function retest(run: string, { cases, ...flags }: RunFlags & { cases?: number }): Promise<number> {
  const folder = await findRun(run, process.cwd(), { search: true });
  const { suite, options } = await retestRequest(folder);
  return start("retest", suite, flags, {
    retest: { folder, cases },
    overrides: { ...options.overrides, budget: flags.budget },
  });
}
