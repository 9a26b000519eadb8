import { command, type DeclareCommands, exitWith } from "../declare";

export const promptsCommands: DeclareCommands = (burnish) => {
  command(burnish, "find <paths...>", "list the prompts in files, folders and globs")
    .option("--calls <file>", "also count the calls of a recording or a trace export that send each prompt")
    .action(async (paths, flags) => exitWith(await (await import("./find")).find(paths, flags)));
  command(burnish, "set <place>", "write a text into a prompt's place, given as FILE or FILE#NAME")
    .requiredOption("--from <file>", "the file that holds the text")
    .action(async (place, flags) => exitWith(await (await import("./set")).set(place, flags)));
};
