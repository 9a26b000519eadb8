import { readFileSync } from "node:fs";
import path from "node:path";
import { isObject, parseJson } from "../../base/json";
import type { ExitResult } from "../../base/processes/run-program";

/** A test runner that Burnish can ask for a JUnit report. */
export interface TestRunner {
  name: string;
  /** The flags that make it run every test, and write the report to `file`. */
  flags(file: string): string;
  /** A flag of the user's that ends the run early, and that those flags cannot undo. */
  bails?: RegExp;
  /** Whether it broke down in a way that its report does not show. */
  crashed(exit: ExitResult): boolean;
}

const PYTEST: TestRunner = {
  name: "pytest",
  flags: (file) => `--junitxml=${file} --maxfail=0`,
  // 1 is for failed tests, and 5 for none.
  crashed: ({ status }) => status !== 0 && status !== 1 && status !== 5,
};

const VITEST: TestRunner = {
  name: "Vitest",
  flags: (file) => `--reporter=default --reporter=junit --outputFile.junit=${file} --bail=0`,
  bails: /\s--bail\b/,
  // The tests of a worker that died are in the report as if they had passed.
  crashed: ({ stdout, stderr }) => /Vitest caught \d+ unhandled error/.test(stdout + stderr),
};

const RUNNERS = new Map([
  ["pytest", PYTEST],
  ["py.test", PYTEST],
  ["vitest", VITEST],
]);

/** The programs that start a runner whose name follows. */
const LAUNCHER =
  /^(?:(?:uv|uvx|poetry|pipenv|pdm|hatch|pixi|rye|conda|coverage|dotenv|env|cross-env|npx|npm|pnpm|pnpx|yarn|bun|bunx|node)|py(?:thon[\d.]*)?)$/;
const PACKAGE_SCRIPT = /^(npm|pnpm|yarn|bun)\s+(?:run(?:-script)?\s+)?(?:(?:-s|--silent)\s+)?([\w:.-]+)(.*)$/;
const SETS_VARIABLES = /^(?:\w+=\S*\s+)*/;

export interface TestCommand {
  runner: TestRunner;
  /** The runner's own command line, which may be a script of `package.json`. */
  line: string;
  /** The user's command, with the flags that write a report to `file`. */
  reportingTo(file: string): string;
}

/**
 * Recognises a command that ends in pytest or Vitest. A command that goes on after the runner, as with a pipe, is not
 * recognised: flags could not be added to it, and it may print a score of its own.
 */
export function testCommandOf(command: string, folder: string): TestCommand | undefined {
  const own = lastStepOf(command);
  const [, manager, name = "", rest = ""] = PACKAGE_SCRIPT.exec(own) ?? [];
  const script = manager && scriptIn(folder, name);
  const line = script ? lastStepOf(script) + rest : own;
  const runner = runnerIn(line);
  const separator = manager === "npm" && !/\s--(?:\s|$)/.test(own) ? " --" : "";
  return runner && { runner, line, reportingTo: (file) => `${command.trim()}${separator} ${runner.flags(file)}` };
}

/** What follows the last `&&`, without the variables that it sets. Quoted text is blanked, unless it is a program's path. */
function lastStepOf(command: string): string {
  const unquoted = command
    .trim()
    .replace(/"[^"]*"|'[^']*'/g, (quoted) => quoted.slice(1, -1).replace(/[^\w./\\-]/g, "_"));
  return (unquoted.split("&&").at(-1) ?? "").trim().replace(SETS_VARIABLES, "");
}

function runnerIn(line: string): TestRunner | undefined {
  if (/[|;&<>#\n]/.test(line)) return undefined;
  const words = line.split(/\s+/);
  const names = words.map((word) => path.win32.basename(word).replace(/\.(?:exe|cmd)$|(?<=^vitest)(?:\.mjs|@.*)$/, ""));
  const at = names.findIndex((name) => RUNNERS.has(name));
  // In `python score.py pytest`, the runner is only an argument.
  const isLaunched =
    LAUNCHER.test(names[0] ?? "") && !words.slice(1, at).some((word) => /\.(?:py|[cm]?[jt]s|sh)$/.test(word));
  return at === 0 || isLaunched ? RUNNERS.get(names[at] ?? "") : undefined;
}

function scriptIn(folder: string, name: string): string | undefined {
  try {
    const manifest = parseJson(readFileSync(path.join(folder, "package.json"), "utf8"));
    const script = isObject(manifest) && isObject(manifest.scripts) ? manifest.scripts[name] : undefined;
    return typeof script === "string" ? script : undefined;
  } catch {
    return folder === path.dirname(folder) ? undefined : scriptIn(path.dirname(folder), name);
  }
}
