import { isObject, parseJson } from "../base/json";
import { describeExtras } from "../providers/evaluator/scorer";
import { type CheckKind, GradingError } from "./check";

/**
 * Reads the score from a suite's `evaluator`, which runs in place of the task model. This check is not in the table, so
 * no suite can name it.
 */
export function evaluatorKind(unbounded: boolean): CheckKind {
  return {
    summary: "The evaluator's score.",
    requirement: () => "score well",
    grade(output) {
      const answer = parseJson(output);
      const { score, ...extras } = isObject(answer) ? answer : {};
      if (typeof score !== "number") throw new GradingError("The evaluator gave no score.");
      if (!unbounded && (score < 0 || score > 1))
        throw new GradingError(
          `The evaluator gave the score ${score}, which is not from 0 to 1. If that is meant, set "unbounded: true" on it.`,
        );
      const pass = typeof extras.pass === "boolean" ? extras.pass : unbounded || score === 1;
      return { score, pass, feedback: `Score: ${score}. ${describeExtras(extras)}`.trim() };
    },
  };
}
