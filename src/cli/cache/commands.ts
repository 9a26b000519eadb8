import { Argument } from "commander";
import { command, type DeclareCommands, exitWith } from "../declare";

export const cacheCommands: DeclareCommands = (burnish) => {
  command(burnish, "cache", "show the size of the cache of replies, or clear it")
    .addArgument(new Argument("[action]").choices(["stats", "clear"]).default("stats"))
    .action(async (action, flags) => exitWith(await (await import("./cache")).cache(action, flags)));
};
