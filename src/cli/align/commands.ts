import { command, type DeclareCommands, exitWith, modelCommand, OPTIONS, withRoles } from "../declare";
import { another } from "../flags";

export const alignCommands: DeclareCommands = (burnish) => {
  withRoles(modelCommand(burnish, "align <data>", "write a judge, and optimize it to agree with people's labels"))
    .requiredOption("--label <column>", "the labels")
    .requiredOption("--output <column>", "what was labelled")
    .requiredOption("--question <text>", "what the people answered, and what the labels mean")
    .option("--reference <column>", "a right answer to compare the output with")
    .option("--show <column>", "another column for the judge to see; repeatable", another)
    .option(...OPTIONS.budget)
    .option(...OPTIONS.apply)
    .action(async (data, flags) => exitWith(await (await import("./align")).align(data, flags)));
  command(burnish, "agreement <file> <first> <second>", "show how far two columns of labels agree").action(
    async (file, first, second, flags) =>
      exitWith(await (await import("./agreement")).agreement(file, first, second, flags)),
  );
};
