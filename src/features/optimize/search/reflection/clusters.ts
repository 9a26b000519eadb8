import { groupBy } from "../../../../base/lists";
import type { Case } from "../../../../cases/case";
import { answerOf } from "../../../../cases/labels";
import type { ScoredExample } from "../reflection-examples";

/**
 * Groups failures by their likely cause, the largest cluster first. Failures share a cause if their feedback differs
 * only in quoted values and numbers. In classification, they share a cause if they confuse the same pair of labels.
 */
export function clustersOf<C extends Case>(
  failures: readonly ScoredExample<C>[],
  labels: readonly string[] | undefined,
): ScoredExample<C>[][] {
  const causeOf = ({ case: on, output, feedback }: ScoredExample<C>): string =>
    labels?.includes(output.trim())
      ? JSON.stringify([answerOf(on), output.trim()].sort())
      : feedback.replace(/"[^"]*"(?=[.,;\n]|$)|\d+/g, "");
  return [...groupBy(failures, causeOf).values()].sort((a, b) => b.length - a.length);
}
