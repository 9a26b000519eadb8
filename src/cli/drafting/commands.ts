import { command, type DeclareCommands, exitWith, modelCommand, OPTIONS, withModel } from "../declare";
import { wholeFlag } from "../flags";

export const draftingCommands: DeclareCommands = (burnish) => {
  withModel(modelCommand(burnish, "generate <suite>", "draft cases for a prompt"))
    .requiredOption("--out <file>", "a new .csv, .tsv, .jsonl, .json or .yaml file")
    .option("--count <number>", "how many", wholeFlag, 60)
    .option("--intent <sentence>", 'what the prompt is for (default: the suite\'s "objective")')
    .option(...OPTIONS.synthesizer)
    .option("--teacher <name>", "a stronger model that writes the expected answers")
    .option(...OPTIONS.budget)
    .option("--update", "also set the suite's data, and the rules and checks that it lacks")
    .option(...OPTIONS.noCache)
    .action(async (suite, flags) => exitWith(await (await import("./generate")).generateCases(suite, flags)));
  command(burnish, "pick <file>", "pick a small, diverse set of cases from a large data file or a log")
    .requiredOption("--out <file>", "a new .csv, .tsv, .jsonl, .json or .yaml file")
    .option("--count <number>", "how many", wholeFlag, 60)
    .option("--input <column>", 'what tells cases apart (default: "input", or every column)')
    .option("--expected <column>", 'labels, each of which gets its share (default: "expected")')
    .option(...OPTIONS.encoding)
    .option(...OPTIONS.sheet)
    .action(async (file, flags) => exitWith(await (await import("./pick")).pick(file, flags)));
};
