import { findOnWindows, type ProgramSearch } from "./find-program";
import type { Launch } from "./run-program";

const SCRIPT_VARIABLE = "BURNISH_PYTHON_SCRIPT";
const STORE_ALIAS = /\\Microsoft\\WindowsApps\\[^\\]+$/i;

/** The Python that runs Burnish's own scripts. */
export function pythonIn(search: ProgramSearch, platform: NodeJS.Platform = process.platform): string {
  const named = search.env.BURNISH_PYTHON || search.env.PROMPTFOO_PYTHON;
  if (named) return named;
  if (platform !== "win32") return "python3";
  // Python's installer puts only `py` on the PATH by default, and Windows has a `python` that only opens its Store.
  const found = ["python", "py", "python3"].flatMap((name) => findOnWindows(name, search) ?? []);
  return found.find((file) => !STORE_ALIAS.test(file)) ?? found[0] ?? "python";
}

/**
 * How to run a script that is held as text. The text goes in a variable, because Python may be a batch file, as
 * pyenv-win's is, and a batch file takes no argument of several lines.
 */
export function pythonScript(
  script: string,
  args: readonly string[],
  { cwd, env }: Pick<Launch, "cwd" | "env">,
): Pick<Launch, "command" | "cwd" | "env"> {
  return {
    command: [pythonIn({ cwd, env }), "-B", "-c", `import os; exec(os.environ.pop('${SCRIPT_VARIABLE}'))`, ...args],
    cwd,
    env: { ...env, [SCRIPT_VARIABLE]: script },
  };
}
