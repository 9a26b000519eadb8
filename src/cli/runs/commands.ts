import { command, type DeclareCommands, exitWith, modelCommand, OPTIONS } from "../declare";
import { budgetFlag } from "../flags";

export const runsCommands: DeclareCommands = (burnish) => {
  modelCommand(burnish, "resume <run>", 'continue a stopped run; "last" names the newest')
    .option("--budget <size>", "a higher cap, for a run that stopped at its cap", budgetFlag)
    .option(...OPTIONS.variations)
    .option(...OPTIONS.apply)
    .option(...OPTIONS.force)
    .option(...OPTIONS.failUnder)
    .option(...OPTIONS.junit)
    .option(...OPTIONS.markdown)
    .action(async (run, flags) => exitWith(await (await import("./start")).resume(run, flags)));
  command(burnish, "runs", "list past runs, newest first").action(async (flags) =>
    exitWith(await (await import("./history")).runs(flags)),
  );
  command(burnish, "candidates <run>", "list a run's candidates, with their size, cost and latency").action(
    async (run, flags) => exitWith(await (await import("./history")).candidates(run, flags)),
  );
  command(burnish, "diff <run>", "show a run's winner against the original")
    .option(...OPTIONS.candidate)
    .action(async (run, flags) => exitWith(await (await import("./history")).diff(run, flags)));
  command(burnish, "apply <run>", "write a run's winner into its files")
    .option(...OPTIONS.candidate)
    .option("--force", "replace a prompt that was edited after the run")
    .action(async (run, flags) => exitWith(await (await import("./history")).apply(run, flags)));
};
