import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import crossSpawn from "cross-spawn";
import { findOnWindows, type ProcessEnvironment, windowsTool } from "./find-program";
import { lacksProgram, NOT_FOUND_ON_WINDOWS, withPlainLineEnds, withUtf8Python } from "./windows-shell";

export interface Launch {
  /** A line for the shell, or a program with its arguments. */
  command: string | [program: string, ...args: string[]];
  cwd: string;
  env: ProcessEnvironment;
  input: string;
  signal: AbortSignal;
}

export interface ExitResult {
  /** The exit code, or `null` if a signal ended the process. */
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A program that prints without end must not fill the memory. */
export const MOST_CHARACTERS = 16_000_000;

/** How long output may still arrive after a program has ended. */
const DRAIN_MS = 1000;

const IS_WINDOWS = process.platform === "win32";

/** Whether an exit code is a shell's for a program that it cannot find or run. */
export function didNotStart(status: number | null): boolean {
  return status === 126 || status === 127 || status === NOT_FOUND_ON_WINDOWS;
}

/** Starts a program so that `endTree` can end it with every process that it starts. Those also end when it does. Failure is thrown or emitted. */
export function startProgram({ command, cwd, env }: Pick<Launch, "command" | "cwd" | "env">): ChildProcess {
  const options = IS_WINDOWS ? { cwd, env: withUtf8Python(env), windowsHide: true } : { cwd, env, detached: true };
  // cross-spawn quotes arguments for a batch file. Unless it is given a file that exists, it reads exit code 1 as ENOENT.
  const child =
    typeof command === "string"
      ? spawn(command, { ...options, shell: true })
      : crossSpawn(IS_WINDOWS ? requiredOnWindows(command[0], options) : command[0], command.slice(1), options);
  // A program may end without reading its input.
  child.stdin?.on("error", () => undefined);
  child.once("exit", () => endLeftovers(child));
  return child;
}

/** Ends what a program left running in the background. A process that left its group is only kept from holding its pipes. */
function endLeftovers(child: ChildProcess): void {
  if (!IS_WINDOWS) endTree(child);
  const release = (): void => {
    for (const stream of child.stdio) stream?.destroy();
  };
  // A timer fires before waiting output is read, and an immediate after.
  const timer = setTimeout(() => setImmediate(release), DRAIN_MS).unref();
  child.once("close", () => clearTimeout(timer));
}

function requiredOnWindows(name: string, where: Pick<Launch, "cwd" | "env">): string {
  const file = findOnWindows(name, where);
  if (file === undefined) throw Object.assign(new Error(`spawn ${name} ENOENT`), { code: "ENOENT" });
  return file;
}

/** Runs a program to its end. Rejects if it cannot start. If `signal` aborts, kills its process tree and rejects. */
export function runProgram({ command, cwd, env, input, signal }: Launch): Promise<ExitResult> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const child = startProgram({ command, cwd, env });
    const printed = { stdout: "", stderr: "" };
    const fail = (error: unknown): void => {
      signal.removeEventListener("abort", abort);
      endTree(child);
      reject(error);
    };
    const abort = (): void => fail(signal.reason);
    signal.addEventListener("abort", abort);

    for (const stream of ["stdout", "stderr"] as const) {
      child[stream]?.setEncoding("utf8").on("data", (text: string) => {
        if (printed[stream].length > MOST_CHARACTERS) fail(new Error("it prints without end"));
        else printed[stream] += text;
      });
    }
    child.stdin?.end(input);
    child.on("error", fail).on("close", (status) => {
      signal.removeEventListener("abort", abort);
      const result = { status, ...printed };
      resolve(IS_WINDOWS && typeof command === "string" ? fromCmd(command, result, { cwd, env }) : result);
    });
  });
}

function fromCmd(line: string, { status, stdout, stderr }: ExitResult, where: Pick<Launch, "cwd" | "env">): ExitResult {
  return {
    status: status === 1 && lacksProgram(line, stderr, where) ? NOT_FOUND_ON_WINDOWS : status,
    stdout: withPlainLineEnds(stdout),
    stderr: withPlainLineEnds(stderr),
  };
}

/** Signals a program's process group. Windows has neither, and ends the program and its descendants at once. */
export function endTree(child: ChildProcess, signal: NodeJS.Signals = "SIGKILL"): void {
  if (child.pid === undefined) return;
  try {
    if (IS_WINDOWS) endOnWindows(child);
    else process.kill(-child.pid, signal);
  } catch {
    // The process has already ended.
  }
}

function endOnWindows(child: ChildProcess): void {
  // Windows soon gives the id of a process that has ended to another.
  if (child.exitCode === null && child.signalCode === null) {
    spawnSync(windowsTool("taskkill.exe"), ["/pid", String(child.pid), "/t", "/f"], { windowsHide: true });
    child.kill();
  }
  // A descendant that outlived its parent is out of taskkill's reach, and its pipes would keep Burnish running.
  for (const stream of child.stdio) stream?.destroy();
}
