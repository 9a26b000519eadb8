import { groupBy } from "../../base/lists";
import { answerOf } from "../../cases/labels";
import type { Observation } from "../lesson";

/**
 * Failures by their likely cause, the largest cluster first. Feedback that is the same but for the values that it
 * quotes has one cause. Among labels, so has each pair that is confused.
 */
export function clustersOf(failures: readonly Observation[], labels: readonly string[] | undefined): Observation[][] {
  const causeOf = ({ case: on, output, feedback }: Observation): string =>
    labels?.includes(output.trim())
      ? JSON.stringify([answerOf(on), output.trim()].sort())
      : feedback.replace(/"[^"]*"(?=[.,;\n]|$)|\d+/g, "");
  return [...groupBy(failures, causeOf).values()].sort((a, b) => b.length - a.length);
}
