import { type DeclareCommands, exitWith, modelCommand, OPTIONS } from "../declare";
import { another, urlFlag } from "../flags";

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
  modelCommand(
    burnish,
    "check [suites...]",
    "test each changed prompt or model against a git revision, and fail on a proven loss",
  )
    .requiredOption("--base <revision>", "the commit to test against, such as origin/main")
    .option("--fail-on-regression", "also fail on a proven loss on one label, check or group")
    .option("--base-url <url>", "an OpenAI-compatible endpoint for both versions", urlFlag)
    .option("--judge <name>", "the model that grades rubrics")
    .option(...OPTIONS.budget)
    .option(...OPTIONS.noCache)
    .option(...OPTIONS.markdown)
    .option("--junit <file>", "also write each suite's verdict as JUnit XML")
    .action(async (suites, flags) => exitWith(await (await import("./check")).check(suites, flags)));
};
