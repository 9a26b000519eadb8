import { command, type DeclareCommands, exitWith, OPTIONS, withModel } from "../declare";
import { wholeFlag } from "../flags";

export const previewCommands: DeclareCommands = (burnish) => {
  withModel(command(burnish, "preview <suite>", "show the exact request for a case, and call no model"))
    .option("--case <number>", "which case, counted from 1 (default: 1)", wholeFlag)
    .option(...OPTIONS.budget)
    .action(async (suite, flags) => exitWith(await (await import("./preview")).preview(suite, flags)));
};
