import { createContext, Script } from "node:vm";
import { codeOf, Problem } from "./problem";

const LIMIT_SECONDS = 2;

export class RegexTooSlow extends Problem {}

/** Only a `vm` script can be given a time limit. The limit also holds for any function that the script calls. */
let sandbox: { script: Script; context: { work?: () => unknown } } | undefined;

/**
 * Runs synchronous work that matches a user's regular expression, which may backtrack for hours. `subject` names the
 * expression in the error.
 */
export function withinRegexLimit<T>(subject: string, work: () => T): T {
  sandbox ??= { script: new Script("work()"), context: createContext({}) };
  const { script, context } = sandbox;
  context.work = work;
  try {
    return script.runInContext(context, { timeout: LIMIT_SECONDS * 1000 });
  } catch (error) {
    if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT" && !/^Error: Script execution timed out/.test(String(error)))
      throw error;
    throw new RegexTooSlow(
      `${subject} took too long, and was ended after ${LIMIT_SECONDS} s. Avoid a leading ".*", several ".*" in a row, and a repeated group that itself repeats.`,
    );
  } finally {
    context.work = undefined;
  }
}
