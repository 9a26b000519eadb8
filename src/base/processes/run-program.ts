import type { ChildProcess } from "node:child_process";
import spawn from "cross-spawn";

export interface Launch {
  /** A line for the shell, or a program with its arguments. */
  command: string | [program: string, ...args: string[]];
  cwd: string;
  env: Record<string, string | undefined>;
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

/** Starts a program in its own process group, so that killing the group also kills every process that it starts. */
export function startProgram({ command, cwd, env }: Pick<Launch, "command" | "cwd" | "env">): ChildProcess {
  const [program, ...args] = typeof command === "string" ? [command] : command;
  const detached = process.platform !== "win32";
  const child = spawn(program, args, { cwd, env, shell: typeof command === "string", detached, windowsHide: true });
  // A program may end without reading its input.
  child.stdin?.on("error", () => undefined);
  return child;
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
      resolve({ status, ...printed });
    });
  });
}

export function endTree({ pid }: ChildProcess, signal: NodeJS.Signals = "SIGKILL"): void {
  if (pid === undefined) return;
  try {
    if (process.platform === "win32") spawn.sync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else process.kill(-pid, signal);
  } catch {
    // The process has already ended.
  }
}
