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
}

export async function optimize(suite: string, { strategy, step, from, ...flags }: OptimizeFlags): Promise<number> {
  if (step && !canAsk()) throw new Problem("--step asks about each change, so it needs a terminal. Leave it out here.");
  if (canAsk() && !flags.yes) await askFormatter(suite);
  return start("optimize", suite, flags, {
    overrides: { strategy },
    stepByStep: step,
    from: from === undefined ? undefined : await findRun(from, process.cwd(), "optimize"),
  });
}
