import { answersIn, type CheckKind, quoted } from "../check";
import { normalizedWords } from "../metrics/words";

export function sameWords(one: string, other: string): boolean {
  return normalizedWords(one).join(" ") === normalizedWords(other).join(" ");
}

export const normalized: CheckKind = {
  summary: "1 if the output is the value, or one of a list, but for letter case, punctuation, spacing and articles.",
  requirement: (value) => `be ${quoted(value)}`,
  grade: (output, value) =>
    answersIn(value).some((answer) => sameWords(output, answer))
      ? { score: 1, feedback: "Correct." }
      : { score: 0, feedback: `Expected ${quoted(value)}, and nothing else.` },
};
