import { Script } from "node:vm";
import { asText } from "../../base/json";
import { codeOf, messageOf } from "../../base/problem";
import { type CheckKind, GradingError } from "../check";

const TIME_LIMIT_MS = 2000;
/**
 * Only a quantified group can backtrack catastrophically. Such a pattern runs in a `vm` script, which can be given a
 * time limit.
 */
const MAY_BACKTRACK = /\)[*+{]/;

export const regex: CheckKind = {
  summary: "1 if the value, a JavaScript regular expression, matches.",
  requirement: (value) => `match the regular expression /${asText(value)}/`,
  validateValue(value) {
    try {
      if (value !== undefined) new RegExp(asText(value));
      return undefined;
    } catch (error) {
      return `${messageOf(error)}. Write it in JavaScript's syntax, without slashes around it.`;
    }
  },
  grade(output, value) {
    const pattern = new RegExp(asText(value));
    return matches(pattern, output)
      ? { score: 1, feedback: `Matches ${pattern}.` }
      : { score: 0, feedback: `The output must match the regular expression ${pattern}.` };
  },
};

function matches(pattern: RegExp, output: string): boolean {
  if (!MAY_BACKTRACK.test(pattern.source)) return pattern.test(output);
  try {
    return new Script("pattern.test(output)").runInNewContext({ pattern, output }, { timeout: TIME_LIMIT_MS }) === true;
  } catch (error) {
    const timedOut = codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT" || /timed out/.test(String(error));
    throw timedOut
      ? new GradingError(`${pattern} took too long on this output. Avoid a repeated group that itself repeats.`)
      : error;
  }
}
