import pLimit from "p-limit";
import { isObject, type Json } from "../../../base/json";
import { codeOf, type Location, messageOf, Problem } from "../../../base/problem";
import { type Interpreter, type Language, startInterpreter } from "../../../base/processes/interpreter";
import { pythonIn } from "../../../base/processes/python";
import { type Launch, runProgram } from "../../../base/processes/run-program";
import { compiledFrom } from "../../../base/processes/typescript";
import { withinSeconds } from "../../../base/signals";
import { scriptIn } from "../../../checks/custom/script-runner";
import type { Permission } from "../../../providers/permission";
import { redacted, secretsIn } from "../../../providers/shared/secrets";

const SECONDS = 60;
const SCRIPT = /\.(?:[cm]?[jt]s|py)(?::[\w$]+)?$/i;
const PYTHON = /^file:\/\/.*\.py(?::\w+)?$/i;

/** Whether a path names JavaScript, TypeScript or Python, perhaps with a function after a colon. */
export function isScript(reference: string): boolean {
  return SCRIPT.test(reference) && !/^(?:exec|package):|^(?!file:)[a-z]+:\/\//i.test(reference);
}

/** A script's path as a `file://`. A Python file with no function after it gets `usual`. */
export function functionAt(reference: string, usual = ""): string {
  const file = reference.replace(/^(?:file:\/\/)?/, "file://");
  return usual && /\.py$/i.test(file) ? `${file}:${usual}` : file;
}

export function permissionIn(folder: string): Permission {
  return { kind: "command", command: "the code of its promptfoo config", folder };
}

/** Runs a config's code outside Burnish's own process, one call at a time. Every failure is a plain `Error`. */
export class ConfigCode {
  private readonly interpreters = new Map<Language, Interpreter>();
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly folder: string,
    private readonly access: Pick<Launch, "env" | "signal">,
  ) {}

  /** What a `file://` function returns. Inline JavaScript gets the first two arguments as `output` and `context`. */
  call(source: string, args: readonly Json[]): Promise<Json> {
    return this.guarded(async (signal) => {
      const language = PYTHON.test(source) ? "python" : "javascript";
      const script = scriptIn(source, this.folder);
      const known = this.interpreters.get(language);
      const interpreter = known?.alive ? known : startInterpreter(language, this.folder, this.access.env);
      this.interpreters.set(language, interpreter);
      const sources = script ? await compiledFrom(script.file) : {};
      const given = script ? { ...script, args } : { code: source, output: args[0], context: args[1] };
      const reply = await interpreter.ask({ ...given, sources }, signal);
      const { value = null, error, unusable } = isObject(reply) ? reply : {};
      if (error ?? unusable) throw new Error(String(error ?? unusable));
      return value;
    });
  }

  /** What a program prints. A Python file is run by Python. */
  print([program = "", ...args]: readonly string[]): Promise<string> {
    const { env } = this.access;
    const command: Launch["command"] = /\.py$/i.test(program)
      ? [pythonIn({ cwd: this.folder, env }), program, ...args]
      : [program, ...args];
    return this.guarded(async (signal) => {
      const { status, stdout, stderr } = await runProgram({ command, cwd: this.folder, env, input: "", signal });
      if (status !== 0) throw new Error(`it ended with exit code ${status}. ${stderr.slice(-400)}`);
      return stdout.trim();
    });
  }

  close(): void {
    for (const interpreter of this.interpreters.values()) interpreter.end();
  }

  private guarded<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { signal, env } = this.access;
    const late = (): Error => new Error(`it gave no answer in ${SECONDS} s, and was ended`);
    return this.inTurn(() => withinSeconds(SECONDS, signal, work, late)).catch((error: unknown) => {
      const hint = codeOf(error) === "ENOENT" ? ". Check the path, or name your Python in BURNISH_PYTHON" : "";
      throw new Error(redacted(messageOf(error), secretsIn(env)) + hint);
    });
  }
}

/** The code that an import needs. Until the user allows it, none is run, and `isAwaited` says that some was needed. */
export class ImportCode {
  isAwaited = false;

  constructor(private readonly allowed: ConfigCode | undefined) {}

  /** `undefined` if the code may not run yet. `what` names it in an error. */
  async run<T>(what: string, location: Location, work: (code: ConfigCode) => Promise<T>): Promise<T | undefined> {
    this.isAwaited ||= !this.allowed;
    try {
      return this.allowed && (await work(this.allowed));
    } catch (error) {
      if (error instanceof Problem) throw error;
      throw new Problem(`${what} failed: ${messageOf(error).trim().replace(/\.$/, "")}. Fix it.`, location);
    }
  }
}
