import { type DeclareCommands, exitWith, modelCommand } from "../declare";
import { amountFlag, wholeFlag } from "../flags";

export const twinCommands: DeclareCommands = (burnish) => {
  modelCommand(burnish, "twin <suite>", "search for a much shorter text that the embedded model answers alike")
    .option("--model <name>", '"local" or a GGUF file (default: the suite\'s if it is one, or else "local")')
    .option("--length <tokens>", "the most tokens (default: half of the prompt's)", wholeFlag)
    .option("--minutes <number>", "how long to search (default: 5)", amountFlag)
    .option("--steps <number>", "the most positions to visit (default: 500)", wholeFlag)
    .option("--samples <number>", "how many sampled replies the search uses (default: 8)", wholeFlag)
    .option("--fluency <weight>", "a penalty on unlikely text, such as 0.1", amountFlag)
    .option("--start <text>", "start from this text, and not from the best of a few shortenings")
    .option("--cold", "start from random tokens of the prompt")
    .action(async (suite, flags) => exitWith(await (await import("./twin")).twin(suite, flags)));
};
