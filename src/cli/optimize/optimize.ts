import path from "node:path";
import { Problem } from "../../base/problem";
import { DEFAULT_MARGIN } from "../../base/statistics";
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
  balanced?: boolean;
  baselineModel?: string;
  margin?: number;
}

export async function optimize(
  suite: string,
  { strategy, step, from, playback, balanced, baselineModel, margin, ...flags }: OptimizeFlags,
): Promise<number> {
  if (step && !canAsk()) throw new Problem("--step asks about each change, so it needs a terminal. Leave it out here.");
  if (margin !== undefined && baselineModel === undefined)
    throw new Problem("--margin is the loss that is allowed against a baseline. Give --baseline-model too.");
  const baseline = baselineModel !== undefined && {
    models: [{}, { name: baselineModel }],
    margin: margin ?? DEFAULT_MARGIN,
  };
  if (canAsk() && !flags.yes && playback === undefined) await askFormatter(suite);
  return start("optimize", suite, flags, {
    overrides: { strategy, balanced, ...baseline },
    playback: playback && path.resolve(playback),
    stepByStep: step,
    from: from === undefined ? undefined : await findRun(from, process.cwd(), { search: true }),
  });
}
