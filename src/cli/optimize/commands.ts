import { STRATEGY_NAMES } from "../../features/optimize/search/strategies/names";
import { type DeclareCommands, exitWith, OPTIONS, runCommand } from "../declare";

export const optimizeCommands: DeclareCommands = (burnish) => {
  runCommand(burnish, "optimize <suite>", "search for a better prompt, and test it on held-out cases")
    .option(...OPTIONS.apply)
    .option(...OPTIONS.force)
    .option("--strategy <name>", `in place of the suite's: ${STRATEGY_NAMES.join(", ")}`)
    .option("--step", "ask before each change is scored")
    .option("--from <run>", "start with the best candidates of an earlier run")
    .option("--playback <journal>", "show a finished run's journal as a new run, with no search and no model")
    .action(async (suite, flags) => exitWith(await (await import("./optimize")).optimize(suite, flags)));
};
