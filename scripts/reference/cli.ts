import { type Command, Help, type Option } from "commander";
import { createProgram } from "../../src/cli/program";
import { code, page, prose, table } from "./markdown";

/** A flag that this many commands describe alike is explained once, under "Shared flags". */
const SHARED_BY = 3;

const help = new Help();

export function cliPage(): string {
  const program = createProgram();
  const options = program.commands.flatMap((command) => command.options);
  const isShared = (option: Option): boolean =>
    options.filter((other) => identity(other) === identity(option)).length >= SHARED_BY;
  const shared = new Map([...program.options, ...options.filter(isShared)].map((each) => [identity(each), each]));
  return page("CLI commands", "the command line's definition", [
    "In a clone, run `npx burnish`. Elsewhere, install the tarball that `npm pack` makes, or `npm install` the repository's git URL. See also [JSON output and exit codes](output.md).",
    "A `<run>` is `last`, a run's id or either end of one, or its folder. For `diff` and `apply`, `last` is the newest `optimize`. A flag for a model or a budget replaces the suite's.",
    ...program.commands.flatMap((command) => section(command, isShared)),
    "## Shared flags",
    table(
      ["Flag", "Meaning"],
      [...shared.values()].map((option) => [code(option.flags), meaningOf(option)]),
    ),
  ]);
}

function identity(option: Option): string {
  return `${option.flags} ${help.optionDescription(option)}`;
}

function section(command: Command, isShared: (option: Option) => boolean): string[] {
  const args = command.registeredArguments.map((argument) => {
    const name = (argument.argChoices?.join("|") ?? argument.name()) + (argument.variadic ? "..." : "");
    return argument.required ? `<${name}>` : `[${name}]`;
  });
  const shared = command.options.filter(isShared).map((option) => code(option.long ?? option.flags));
  const lines = [
    `${code(["burnish", command.name(), ...args].join(" "))}: ${prose(command.description())}.` +
      (shared.length > 0 ? ` Takes ${shared.join(", ")}.` : ""),
    ...command.options.filter((option) => !isShared(option)).map((own) => `- ${code(own.flags)}: ${meaningOf(own)}`),
  ];
  return [`## ${command.name()}`, lines.join("\n")];
}

function meaningOf(option: Option): string {
  return prose(help.optionDescription(option)) + (option.mandatory ? " (required)" : "");
}
