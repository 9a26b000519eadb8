import { type DeclareCommands, exitWith, OPTIONS } from "../declare";
import { wholeFlag } from "../flags";

export const queueCommands: DeclareCommands = (burnish) => {
  burnish
    .command("worker [suites...]")
    .description("take cases from a queue (default: of every suite in this folder that has one)")
    .option("--concurrency <number>", "how many calls, and how many cases, it takes at once", wholeFlag, 4)
    .option(...OPTIONS.yesToDownload)
    .action(async (suites, flags) => exitWith(await (await import("./worker")).worker(suites, flags)));
};
