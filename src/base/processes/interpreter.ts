import type { ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { type Json, parseJson } from "../json";
import javascriptHost from "./javascript.host.cjs";
import { pythonScript } from "./python";
import pythonHost from "./python.host.py";
import { endTree, type Launch, MOST_CHARACTERS, startProgram } from "./run-program";
import { NOT_FOUND_ON_WINDOWS, withPlainLineEnds } from "./windows-shell";

export type Language = "javascript" | "python";

const SHOWN_CHARACTERS = 400;

/**
 * A Python or Node process that runs the user's checks and tools, one request at a time. It lives for a whole run,
 * since starting a process takes longer than most checks.
 */
export class Interpreter {
  private readonly replyPrefix = randomUUID();
  private child: ChildProcess | undefined;
  private pending: { resolve(reply: Json | undefined): void; reject(error: unknown): void } | undefined;
  private line = "";
  private printed = 0;
  private stderrTail = "";
  alive = true;

  /** `launch` gets the prefix that marks the process's replies. */
  constructor(private readonly launch: (replyPrefix: string) => Pick<Launch, "command" | "cwd" | "env">) {}

  /** The process is ended if `signal` aborts, as nothing else can stop the user's code. */
  async ask(request: object, signal: AbortSignal): Promise<Json | undefined> {
    const abort = (): void => this.end(signal.reason);
    signal.throwIfAborted();
    if (!this.alive) throw new Error("its process has ended");
    signal.addEventListener("abort", abort);
    this.printed = 0;
    try {
      return await new Promise((resolve, reject) => {
        this.pending = { resolve, reject };
        this.child ??= this.start();
        this.child.stdin?.write(`${JSON.stringify(request)}\n`);
      });
    } finally {
      signal.removeEventListener("abort", abort);
    }
  }

  end(why?: unknown): void {
    if (this.alive && this.child) endTree(this.child);
    this.alive = false;
    this.pending?.reject(why);
  }

  private start(): ChildProcess {
    const child = startProgram(this.launch(this.replyPrefix));
    child.stdout?.setEncoding("utf8").on("data", (text: string) => this.read(text));
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.stderrTail = withPlainLineEnds(this.stderrTail + text).slice(-SHOWN_CHARACTERS);
      this.count(text);
    });
    child.on("error", (error) => this.end(error));
    child.on("close", (status) => {
      const error = new Error(`it ended with exit code ${status}. ${this.stderrTail}`.trim());
      // Where Python is not installed, Windows' own `python` starts, and ends with this code.
      this.end(status === NOT_FOUND_ON_WINDOWS ? Object.assign(error, { code: "ENOENT" }) : error);
    });
    return child;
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

export function startInterpreter(language: Language, cwd: string, env: Launch["env"]): Interpreter {
  return new Interpreter((replyPrefix) =>
    language === "python"
      ? pythonScript(pythonHost, [replyPrefix], { cwd, env })
      : // In the editor, the running program is Electron.
        {
          command: [process.execPath, "-e", javascriptHost, replyPrefix],
          cwd,
          env: { ...env, ELECTRON_RUN_AS_NODE: "1" },
        },
  );
}
