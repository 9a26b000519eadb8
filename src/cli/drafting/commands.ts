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
  withModel(
    modelCommand(burnish, "label <suite>", "pick a diverse sample of a suite's cases, and have the teacher label it"),
  )
    .requiredOption("--out <file>", "a new .jsonl, .csv, .tsv, .json or .yaml file")
    .option("--count <number>", "how many; each takes one call", wholeFlag, 150)
    .option("--teacher <name>", "a stronger model than the task model (default: the suite's teacher or reflector)")
    .option(...OPTIONS.budget)
    .option("--update", "also set the suite's data, and the checks that it lacks")
    .option("--no-ignore", "let git see the file")
    .option(...OPTIONS.noCache)
    .action(async (suite, flags) => exitWith(await (await import("./label")).labelCases(suite, flags)));
  command(burnish, "pick <file>", "pick a small, diverse set of cases from a large data file or a log")
    .requiredOption("--out <file>", "a new .csv, .tsv, .jsonl, .json or .yaml file")
    .option("--count <number>", "how many", wholeFlag, 60)
    .option("--input <column>", "what tells cases apart (default: the column that reads like the input)")
    .option("--expected <column>", 'labels, each of which gets its share (default: "expected")')
    .option(...OPTIONS.encoding)
    .option(...OPTIONS.sheet)
    .action(async (file, flags) => exitWith(await (await import("./pick")).pick(file, flags)));
};
