import pLimit from "p-limit";
import { isObject, type Json } from "../../base/json";
import { codeOf, messageOf } from "../../base/problem";
import { type Interpreter, type Language, startInterpreter } from "../../base/processes/interpreter";
import { compiledFrom } from "../../base/processes/typescript";
import { withinSeconds } from "../../base/signals";
import { duration } from "../../base/text/wording";
import { resolvePath } from "../../prompts/place";
import { CallError } from "../../providers/call-error";
import { askScorer, type Scorer, type ScorerContext } from "../../providers/evaluator/scorer";
import { redacted, secretsIn } from "../../providers/shared/secrets";
import { interruptionFor, RunInterrupted, type UntilStopped } from "../../runs/interruption";
import { type CustomCheckRunner, GradingError } from "../check";

const PROCESSES = 4;

/** Splits `file://checks.py:name` into a path and a function's name. `undefined` for inline code. */
export function scriptIn(value: string, folder: string): { file: string; name: string | undefined } | undefined {
  const [, file, name] = /^file:\/\/(.+?)(?::([\w$]+))?$/.exec(value.trim()) ?? [];
  return file === undefined ? undefined : { file: resolvePath(folder, file), name };
}

/** Runs the custom checks of one run. They run in other processes, so that a check that hangs can be ended. */
export class ScriptRunner implements CustomCheckRunner {
  private readonly idle: Record<Language, Interpreter[]> = { javascript: [], python: [] };
  private readonly limit = pLimit(PROCESSES);
  private readonly compiled = new Map<string, Promise<Record<string, string>>>();

  constructor(
    readonly folder: string,
    private readonly context: ScorerContext & { signal: AbortSignal },
    private readonly untilStopped: UntilStopped,
  ) {}

  /** Code that cannot be loaded interrupts the whole run, since no case could be scored. */
  call(language: Language, value: string, given: { output: Json; context: object }, seconds: number): Promise<Json> {
    const script = scriptIn(value, this.folder);
    const name = `The ${language} check${script ? ` ${value.trim()}` : ""}`;
    const unusable = (why: string): RunInterrupted =>
      new RunInterrupted("errors", `${name} cannot run: ${why.replace(/\.?$/, ".")}`, "Fix it");
    return this.limit(async () => {
      const sources = await this.sourcesOf(script?.file).catch((error: unknown) =>
        Promise.reject(unusable(messageOf(error))),
      );
      const interpreter =
        this.idle[language].splice(-1).find(({ alive }) => alive) ??
        startInterpreter(language, this.folder, this.context.env);
      const reply = await this.guarded(name, seconds, (signal) =>
        interpreter.ask({ ...(script ?? { code: value }), sources, ...given }, signal).catch((error: unknown) => {
          throw codeOf(error) === "ENOENT"
            ? unusable("Python was not found. Install it, or name it in BURNISH_PYTHON")
            : error;
        }),
      );
      this.idle[language].push(interpreter);
      const { value: result = null, error, unusable: why } = isObject(reply) ? reply : {};
      if (typeof why === "string") throw unusable(this.clean(why));
      if (typeof error === "string") throw new GradingError(`${name} threw ${this.clean(error)}`);
      return result;
    });
  }

  ask(scorer: Scorer, request: object, seconds: number): Promise<Json> {
    const name = "command" in scorer ? "The check's command" : `The check at ${scorer.url}`;
    const ask = (): Promise<Json> =>
      this.guarded(name, seconds, (signal) => askScorer(name, scorer, JSON.stringify(request), this.context, signal));
    return "command" in scorer ? this.limit(ask) : ask();
  }

  close(): void {
    for (const interpreter of Object.values(this.idle).flat()) interpreter.end();
  }

  private async guarded<T>(name: string, seconds: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { signal } = this.context;
    try {
      return await this.untilStopped((stop) =>
        withinSeconds(
          seconds,
          stop,
          work,
          () =>
            new GradingError(
              `${name} gave no answer in ${duration(seconds * 1000)}, and was ended. Raise its "timeoutSeconds".`,
            ),
        ),
      );
    } catch (error) {
      if (signal.aborted) throw interruptionFor(signal);
      if (error instanceof CallError && (error.fault === "fatal" || error.fault === "unreachable"))
        throw new RunInterrupted("provider", error.reason, error.remedy);
      if (error instanceof RunInterrupted || error instanceof GradingError || error instanceof CallError) throw error;
      throw new GradingError(`${name} failed: ${this.clean(messageOf(error))}`);
    }
  }

  private clean(text: string): string {
    return redacted(text, secretsIn(this.context.env));
  }

  private async sourcesOf(file: string | undefined): Promise<Record<string, string>> {
    if (file === undefined) return {};
    const sources = this.compiled.get(file) ?? compiledFrom(file);
    this.compiled.set(file, sources);
    return sources;
  }
}
