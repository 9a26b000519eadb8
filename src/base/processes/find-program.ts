import { lstatSync } from "node:fs";
import path from "node:path";

export type ProcessEnvironment = Record<string, string | undefined>;

export interface ProgramSearch {
  cwd: string;
  env: ProcessEnvironment;
  isFile?: (file: string) => boolean;
}

/** Windows ignores case in a variable's name. A copy of `process.env` does not, and neither does a worker thread's. */
export function windowsVariable(env: ProcessEnvironment, name: string): string | undefined {
  return env[name] ?? Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1];
}

/** The full path of one of Windows' own programs. */
export function windowsTool(name: string): string {
  return path.win32.join(windowsVariable(process.env, "SYSTEMROOT") ?? "C:\\Windows", "System32", name);
}

/**
 * The file that Windows would run for a name. Windows itself looks in the working folder first, where a workspace
 * could keep a `git.bat` of its own, so here a bare name is only looked for on the PATH.
 */
export function findOnWindows(name: string, { cwd, env, isFile = isFileOrAlias }: ProgramSearch): string | undefined {
  const { basename, extname, isAbsolute, resolve } = path.win32;
  const listed = (variable: string, otherwise: string): string[] =>
    (windowsVariable(env, variable) ?? windowsVariable(process.env, variable) ?? otherwise)
      .replaceAll('"', "")
      .split(";")
      .filter(Boolean);
  const endings = listed("PATHEXT", ".COM;.EXE;.BAT;.CMD").map((ending) => ending.toLowerCase());
  // npm and pyenv-win keep a shell script with no ending beside each batch file.
  const names = [...(extname(name) === "" ? [] : [name]), ...endings.map((ending) => name + ending)];
  const folders = basename(name) === name ? listed("PATH", "").filter(isAbsolute) : [cwd];
  return folders.flatMap((folder) => names.map((each) => resolve(folder, each))).find((file) => isFile(file));
}

/** A program from the Microsoft Store is an alias, which `stat` cannot follow. */
function isFileOrAlias(file: string): boolean {
  try {
    return lstatSync(file, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    return false;
  }
}
