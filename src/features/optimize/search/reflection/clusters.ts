import { groupBy } from "../../../../base/lists";
import { answerOf } from "../../../../cases/labels";
import type { ScoredExample } from "../reflection-examples";

/**
 * Groups failures by their likely cause, the largest cluster first. Failures share a cause if their feedback differs
 * only in quoted values and numbers. In classification, they share a cause if they confuse the same pair of labels.
 */
export function clustersOf(
  failures: readonly ScoredExample[],
  labels: readonly string[] | undefined,
): ScoredExample[][] {
  const causeOf = ({ case: on, output, feedback }: ScoredExample): string =>
    labels?.includes(output.trim())
      ? JSON.stringify([answerOf(on), output.trim()].sort())
      : feedback.replace(/"[^"]*"(?=[.,;\n]|$)|\d+/g, "");
  return [...groupBy(failures, causeOf).values()].sort((a, b) => b.length - a.length);
}
