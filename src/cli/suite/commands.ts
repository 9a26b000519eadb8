import { command, type DeclareCommands, exitWith, OPTIONS, withModel } from "../declare";

export const suiteCommands: DeclareCommands = (burnish) => {
  command(burnish, "cases <file>", "show a data file as it was read")
    .option(...OPTIONS.encoding)
    .option(...OPTIONS.sheet)
    .action(async (file, flags) => exitWith(await (await import("./cases")).cases(file, flags)));
  withModel(command(burnish, "init <file>", "write a suite beside a prompt"))
    .option(...OPTIONS.budget)
    .option("--data <file>", "the cases (default: a new, empty table)")
    .option("--call <place>", "which call to measure, as FILE#FUNCTION, where several send the prompt")
    .action(async (file, flags) => exitWith(await (await import("./init")).init(file, flags)));
};
