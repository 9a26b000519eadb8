import { DEFAULT_MARGIN } from "../../base/statistics";
import { STRATEGY_NAMES } from "../../features/optimize/search/strategies/names";
import { type DeclareCommands, exitWith, modelCommand, OPTIONS, runCommand } from "../declare";
import { marginFlag, wholeFlag } from "../flags";

export const optimizeCommands: DeclareCommands = (burnish) => {
  runCommand(burnish, "optimize <suite>", "search for a better prompt, and test it on held-out cases")
    .option(...OPTIONS.apply)
    .option(...OPTIONS.force)
    .option("--strategy <name>", `in place of the suite's: ${STRATEGY_NAMES.join(", ")}`)
    .option("--step", "ask before each change is scored")
    .option("--from <run>", "start with the best candidates of an earlier run")
    .option("--balanced", "count every label the same, however few cases have it")
    .option(
      "--baseline-model <name>",
      "test the winner against your prompt on this model, such as the one you use today",
    )
    .option(
      "--margin <score>",
      `with --baseline-model, the loss that still counts as no worse (default: ${DEFAULT_MARGIN})`,
      marginFlag,
    )
    .option("--playback <journal>", "show a finished run's journal as a new run, with no search and no model")
    .action(async (suite, flags) => exitWith(await (await import("./optimize")).optimize(suite, flags)));
  modelCommand(burnish, "retest <run>", "test a search's winner on more held-out cases, with no new search")
    .option("--cases <number>", "how many in all (default: what should settle it)", wholeFlag)
    .option(...OPTIONS.budget)
    .option(...OPTIONS.apply)
    .option(...OPTIONS.force)
    .action(async (run, flags) => exitWith(await (await import("./retest")).retest(run, flags)));
};
