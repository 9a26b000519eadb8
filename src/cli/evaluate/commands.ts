import { type DeclareCommands, exitWith, OPTIONS, runCommand } from "../declare";

export const evaluateCommands: DeclareCommands = (burnish) => {
  runCommand(burnish, "eval <suite>", "score the prompt as it stands, on all cases")
    .option(...OPTIONS.failUnder)
    .option(...OPTIONS.junit)
    .option(...OPTIONS.markdown)
    .action(async (suite, flags) => exitWith(await (await import("../runs/start")).start("eval", suite, flags)));
};
