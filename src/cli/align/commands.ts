import { command, type DeclareCommands, exitWith, modelCommand, OPTIONS, withRoles } from "../declare";
import { another, wholeFlag } from "../flags";

export const alignCommands: DeclareCommands = (burnish) => {
  withRoles(modelCommand(burnish, "align <data>", "write a judge, and optimize it to agree with people's labels"))
    .requiredOption("--label <column>", "the labels")
    .requiredOption("--output <column>", "what was labelled")
    .requiredOption("--question <text>", "what the people answered, and what the labels mean")
    .option("--reference <column>", "a right answer to compare the output with")
    .option("--show <column>", "another column for the judge to see; repeatable", another)
    .option(...OPTIONS.budget)
    .option(...OPTIONS.apply)
    .option(...OPTIONS.force)
    .action(async (data, flags) => exitWith(await (await import("./align")).align(data, flags)));
  command(burnish, "rule <run> <verdict>", "overrule or confirm the judge on one case of a run, with pass or fail")
    .requiredOption("--case <number>", "the case, counted from 1", wholeFlag)
    .option(...OPTIONS.candidate)
    .option("--reason <text>", "why, which teaches the judge most")
    .action(async (run, verdict, flags) => exitWith(await (await import("./rule")).ruleOn(run, verdict, flags)));
  command(burnish, "agreement <file> <first> <second>", "show how far two columns of labels agree").action(
    async (file, first, second, flags) =>
      exitWith(await (await import("./agreement")).agreement(file, first, second, flags)),
  );
};
