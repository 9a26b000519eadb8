import { answersIn, type CheckKind, quoted } from "../check";
import { normalizedWords } from "../metrics/words";

/** An answer may leave out a currency, a percent sign or an emoji, but may not have a different one. */
const OPTIONAL_SYMBOLS = [/\p{Sc}|[%‰°]/gu, /[\p{Extended_Pictographic}★☆✓✗←-↓]/gu];

export function sameWords(one: string, other: string): boolean {
  const differ = (symbols: RegExp): boolean => {
    const [ours, theirs] = [one, other].map((text) => text.normalize("NFKC").match(symbols)?.join(""));
    return ours !== undefined && theirs !== undefined && ours !== theirs;
  };
  return normalizedWords(one).join(" ") === normalizedWords(other).join(" ") && !OPTIONAL_SYMBOLS.some(differ);
}

export const normalized: CheckKind = {
  summary: "1 if the output is the value, or one of a list, but for letter case, punctuation, spacing and articles.",
  requirement: (value) => `be ${quoted(value)}`,
  grade: (output, value) =>
    answersIn(value).some((answer) => sameWords(output, answer))
      ? { score: 1, feedback: "Correct." }
      : { score: 0, feedback: `Expected ${quoted(value)}, and nothing else.` },
};
