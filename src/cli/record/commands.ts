import { command, type DeclareCommands, exitWith } from "../declare";
import { urlFlag } from "../flags";

export const recordCommands: DeclareCommands = (burnish) => {
  command(
    burnish,
    "record <command...>",
    "run a program or its tests, and write its model calls to a file; put -- before the command",
  )
    .requiredOption("--out <file>", "the .jsonl file that the calls are added to")
    .option("--base-url <url>", "where the calls go on to, in place of each provider's own address", urlFlag)
    .option("--confirm <suite>", "exit with 1 unless the calls send this suite's prompt as its runs measure it")
    .option("--no-ignore", "let git see the file")
    .action(async (words, flags) => exitWith(await (await import("./record")).record(words, flags)));
};
