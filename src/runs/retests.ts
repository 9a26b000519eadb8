import path from "node:path";
import { Problem } from "../base/problem";
import type { Overrides } from "./events";
import { listRuns, type RunSummary, summaryOf } from "./history";
import { rootOf, storeOf } from "./store";

/** A search, and the runs that have tested its winner again, newest first. `folder` may be that of any of them. */
export async function looksAt(folder: string): Promise<{ search: RunSummary; retests: RunSummary[] }> {
  const given = await summaryOf(folder);
  const run = given?.started.retest?.run ?? given?.started.run;
  const runs = await listRuns([storeOf(folder)]);
  const search = runs.find(({ started }) => started.run === run);
  if (!search)
    throw new Problem(
      `The search ${run ?? ""} is gone, and with it the record of the cases that it saw. Optimize again.`,
    );
  return { search, retests: runs.filter(({ started }) => started.retest?.run === run) };
}

/** What starts another test of a run's winner: the same suite, on the same models. */
export async function retestRequest(
  folder: string,
): Promise<{ suite: string; options: { retest: { folder: string }; overrides: Overrides } }> {
  const { started } = (await looksAt(folder)).search;
  return {
    suite: path.resolve(rootOf(folder), started.suite),
    options: { retest: { folder }, overrides: { ...started.overrides, budget: undefined } },
  };
}
