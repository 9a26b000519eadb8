import { asText } from "../base/json";
import type { Case } from "./case";

export function answerOf({ expected }: Case): string {
  return expected === undefined ? "" : asText(expected).trim();
}

/** The labels of a classification task, or `undefined` when the answers are not a small set that repeats. */
export function labelsOf(cases: readonly Case[]): string[] | undefined {
  const answers = cases.map(answerOf).filter((answer) => answer !== "");
  const labels = [...new Set(answers)];
  return labels.length > 1 && labels.length <= answers.length / 3 ? labels.sort() : undefined;
}
