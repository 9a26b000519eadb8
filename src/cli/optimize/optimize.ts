import path from "node:path";
import { Problem } from "../../base/problem";
import { findRun } from "../../runs/history";
import type { RunFlags } from "../runs/start";
import { start } from "../runs/start";
import { canAsk } from "../terminal";
import { askFormatter } from "./ask-formatter";

interface OptimizeFlags extends RunFlags {
  strategy?: string;
  step?: boolean;
  from?: string;
  playback?: string;
}

export async function optimize(
  suite: string,
  { strategy, step, from, playback, ...flags }: OptimizeFlags,
): Promise<number> {
  if (step && !canAsk()) throw new Problem("--step asks about each change, so it needs a terminal. Leave it out here.");
  if (canAsk() && !flags.yes && playback === undefined) await askFormatter(suite);
  return start("optimize", suite, flags, {
    overrides: { strategy },
    playback: playback && path.resolve(playback),
    stepByStep: step,
    from: from === undefined ? undefined : await findRun(from, process.cwd(), { search: true }),
  });
}
