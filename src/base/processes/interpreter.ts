import type { ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { type Json, parseJson } from "../json";
import javascriptHost from "./javascript.host.cjs";
import pythonHost from "./python.host.py";
import { endTree, type Launch, MOST_CHARACTERS, startProgram } from "./run-program";

export type Language = "javascript" | "python";

const SHOWN_CHARACTERS = 400;

/**
 * A Python or Node process that runs the user's checks and tools, one request at a time. It lives for a whole run,
 * since starting a process takes longer than most checks.
 */
export class Interpreter {
  private readonly replyPrefix = randomUUID();
  private readonly child: ChildProcess;
  private pending: { resolve(reply: Json | undefined): void; reject(error: unknown): void } | undefined;
  private line = "";
  private printed = 0;
  private stderrTail = "";
  alive = true;

  constructor([program, ...args]: [string, ...string[]], where: Pick<Launch, "cwd" | "env">) {
    this.child = startProgram({ ...where, command: [program, ...args, this.replyPrefix] });
    this.child.stdout?.setEncoding("utf8").on("data", (text: string) => this.read(text));
    this.child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.stderrTail = (this.stderrTail + text).slice(-SHOWN_CHARACTERS);
      this.count(text);
    });
    this.child.on("error", (error) => this.end(error));
    this.child.on("close", (status) =>
      this.end(new Error(`it ended with exit code ${status}. ${this.stderrTail}`.trim())),
    );
  }

  /** The process is ended if `signal` aborts, as nothing else can stop the user's code. */
  async ask(request: object, signal: AbortSignal): Promise<Json | undefined> {
    const abort = (): void => this.end(signal.reason);
    signal.throwIfAborted();
    signal.addEventListener("abort", abort);
    this.printed = 0;
    try {
      return await new Promise((resolve, reject) => {
        this.pending = { resolve, reject };
        this.child.stdin?.write(`${JSON.stringify(request)}\n`);
      });
    } finally {
      signal.removeEventListener("abort", abort);
    }
  }

  end(why?: unknown): void {
    if (this.alive) endTree(this.child);
    this.alive = false;
    this.pending?.reject(why);
  }

  private read(text: string): void {
    this.count(text);
    const [first = "", ...rest] = text.split("\n");
    const lines = [this.line + first, ...rest];
    this.line = lines.pop() ?? "";
    const reply = lines.find((line) => line.startsWith(this.replyPrefix));
    if (reply) this.pending?.resolve(parseJson(reply.slice(this.replyPrefix.length)));
  }

  private count(text: string): void {
    this.printed += text.length;
    if (this.printed > MOST_CHARACTERS) this.end(new Error("it prints without end"));
  }
}

export function pythonIn(env: Launch["env"]): string {
  return env.BURNISH_PYTHON || env.PROMPTFOO_PYTHON || (process.platform === "win32" ? "python" : "python3");
}

export function startInterpreter(language: Language, cwd: string, env: Launch["env"]): Interpreter {
  // In the editor, the running program is Electron.
  return language === "python"
    ? new Interpreter([pythonIn(env), "-B", "-c", pythonHost], { cwd, env })
    : new Interpreter([process.execPath, "-e", javascriptHost], { cwd, env: { ...env, ELECTRON_RUN_AS_NODE: "1" } });
}
