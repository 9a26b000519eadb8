import { distance } from "fastest-levenshtein";
import { asText } from "../base/json";
import { tally } from "../base/lists";
import type { Case } from "./case";

const MOST_LABELS = 500;

export function answerOf({ expected }: Pick<Case, "expected">): string {
  return expected === undefined ? "" : asText(expected).trim();
}

/** The labels of a classification task, or `undefined` when the answers are not a small set that repeats. */
export function labelsOf(cases: readonly Pick<Case, "expected">[]): string[] | undefined {
  const answers = cases.map(answerOf).filter((answer) => answer !== "");
  const labels = [...new Set(answers)];
  return labels.length > 1 && labels.length <= answers.length / 3 ? labels.sort() : undefined;
}

/** Each label that only a few cases have, with the common label that it is nearly spelled like. */
export function misspelledLabels(answers: readonly string[]): Map<string, string> {
  const counts = tally(answers.filter((answer) => answer !== ""));
  if (counts.size > Math.min(MOST_LABELS, answers.length / 3)) return new Map();
  const pairs = [...counts].flatMap(([label, cases]): [string, string][] => {
    const common = [...counts].flatMap(([other, more]) => (cases <= 2 && more >= 3 * cases ? other : []));
    // Labels such as "A" and "B", or "level 1" and "level 2", differ by one character on purpose.
    const isSlip = (other: string): boolean =>
      label.length > 3 &&
      label.replace(/\d/g, "") !== other.replace(/\d/g, "") &&
      distance(label.toLowerCase(), other.toLowerCase()) <= 1;
    const meant = common.find(isSlip);
    return meant === undefined ? [] : [[label, meant]];
  });
  return new Map(pairs);
}
