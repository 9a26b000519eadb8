import type { Command } from "commander";
import { budgetFlag, candidateId, scoreFlag, urlFlag } from "./flags";

/**
 * What the features' commands have in common. A file of commands is loaded at every start, `--help` included, so it
 * only declares. Its actions load their code with `import()`.
 */

/** Adds one feature's commands to the program. */
export type DeclareCommands = (burnish: Command) => void;

/** Flags that several commands take, as the arguments of `option`. */
export const OPTIONS = {
  apply: ["--apply", 'write the winner into its file if the verdict is "better"'],
  budget: ["--budget <size>", "light, medium, heavy, a number of calls, or caps such as usd=1,minutes=10", budgetFlag],
  candidate: ["--candidate <number>", "a candidate other than the winner; 0 is your own prompt", candidateId],
  encoding: ["--encoding <name>", "the file's encoding, where it cannot be detected"],
  failUnder: [
    "--fail-under <score>",
    "exit with 1 if the score, from 0 to 1, is under this, or any case ends in an error",
    scoreFlag,
  ],
  force: ["--force", "with --apply, write a winner that is worse on some label, check or group"],
  junit: ["--junit <file>", "also write the cases as JUnit XML"],
  markdown: ["--markdown <file>", "also write a summary as Markdown"],
  noCache: ["--no-cache", "ask the model again, even where the cache has its reply"],
  sheet: ["--sheet <name>", "a workbook's sheet"],
  synthesizer: ["--synthesizer <name>", "the model that drafts and paraphrases"],
  variations: ["--out <file>", "also write each variation and its result, as .json, .csv or .txt"],
  yesToDownload: ["-y, --yes", "agree to the embedded model's download"],
} as const;

/** A command that can print its result as JSON. */
export function command(burnish: Command, usage: string, description: string): Command {
  return burnish.command(usage).description(description).option("--json", "print one JSON value and nothing else");
}

/** A command that calls a model, and so may have to ask the user something first. */
export function modelCommand(burnish: Command, usage: string, description: string): Command {
  return command(burnish, usage, description).option(
    "-y, --yes",
    "agree to the embedded model's download, and to a search that starts near the top score",
  );
}

/** A command that starts a run of a job. */
export function runCommand(burnish: Command, usage: string, description: string): Command {
  return withRoles(modelCommand(burnish, usage, description))
    .option(...OPTIONS.budget)
    .option(...OPTIONS.noCache)
    .option("--replay <journal>", "take the replies from an earlier run's journal, and call no model");
}

export function withModel(base: Command): Command {
  return base
    .option("--model <name>", 'a model\'s name, PROVIDER:NAME, a profile, or "local" for the embedded one')
    .option("--base-url <url>", "an OpenAI-compatible endpoint", urlFlag);
}

export function withRoles(base: Command): Command {
  return withModel(base)
    .option("--reflector <name>", "the model that proposes changes")
    .option("--judge <name>", "the model that grades rubrics");
}

/** Makes an action's result the exit code of the process. */
export function exitWith(code: number): void {
  process.exitCode = code;
}
