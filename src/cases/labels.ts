import { asText } from "../base/json";
import type { Case } from "./case";

export function answerOf({ expected }: Pick<Case, "expected">): string {
  return expected === undefined ? "" : asText(expected).trim();
}

/** The labels of a classification task, or `undefined` when the answers are not a small set that repeats. */
export function labelsOf(cases: readonly Pick<Case, "expected">[]): string[] | undefined {
  const answers = cases.map(answerOf).filter((answer) => answer !== "");
  const labels = [...new Set(answers)];
  return labels.length > 1 && labels.length <= answers.length / 3 ? labels.sort() : undefined;
}
