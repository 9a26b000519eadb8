import { type DeclareCommands, exitWith, modelCommand, OPTIONS } from "../declare";
import { another } from "../flags";

export const compareCommands: DeclareCommands = (burnish) => {
  modelCommand(burnish, "compare <suite>", "score several prompts on several models")
    .option(
      "--prompt <which>",
      '"working", a git revision, a file, or run:RUN with perhaps #CANDIDATE; repeatable',
      another,
    )
    .option("--model <name>", "a task model; repeatable (default: the suite's)", another)
    .option(...OPTIONS.budget)
    .option(...OPTIONS.noCache)
    .option(...OPTIONS.markdown)
    .action(async (suite, flags) => exitWith(await (await import("./compare")).compare(suite, flags)));
};
