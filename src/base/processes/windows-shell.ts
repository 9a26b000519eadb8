import { findOnWindows, type ProcessEnvironment, type ProgramSearch, windowsVariable } from "./find-program";

/** What makes a command that runs in cmd.exe read, print and end as it would in a POSIX shell. */

/** Windows' exit code for a program that it cannot find. */
export const NOT_FOUND_ON_WINDOWS = 9009;

/**
 * Python on Windows uses the system's code page for pipes and files. The pipes are Burnish's, and always UTF-8. The
 * files are the program's, so its user may keep the code page with `PYTHONUTF8=0`.
 */
export function withUtf8Python(env: ProcessEnvironment): ProcessEnvironment {
  return { ...env, PYTHONIOENCODING: "utf-8", PYTHONUTF8: windowsVariable(env, "PYTHONUTF8") || "1" };
}

/** Undoes Windows' text mode, which prints each "\n" as "\r\n". */
export function withPlainLineEnds(printed: string): string {
  return printed.replaceAll("\r\n", "\n");
}

/**
 * Whether cmd.exe failed to find one of a line's programs. It then ends with 1, as a program that crashed does. Its
 * message is in the user's language, and in each it has two lines and quotes the name.
 */
export function lacksProgram(line: string, stderr: string, search: ProgramSearch): boolean {
  const message = stderr.trim().split("\n").slice(-2).join("\n");
  // To cmd.exe, a slash in an unquoted name starts a switch.
  return [...line.matchAll(/(?:^|[&|])[\s(@]*(?:"([^"]+)"|([^\s"&|<>()/=]+))/g)].some(([, quoted, bare]) => {
    const name = quoted ?? bare ?? "";
    const isQuoted = message.includes(`'${name}'`) || message.includes(`"${name}"`);
    return isQuoted && ![name, `.\\${name}`].some((each) => findOnWindows(each, search));
  });
}
