import { shortened } from "../../../../base/text/wording";
import type { Case } from "../../../../cases/case";

/** `RUN` words in a row count as a quotation. So does a whole input of at least `SHORTEST` words. */
const RUN = 8;
const SHORTEST = 3;
/** A phrase that this many inputs share belongs to the task, such as a question that every case asks. */
const COMMON = 3;

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{N}_]+/gu) ?? [];
}

/**
 * An error message if a rewritten instruction quotes a training case that its parent did not. Such a prompt memorizes
 * cases rather than stating a rule.
 */
export function copyingFault(rewritten: string, parent: string, train: readonly Case[]): string | undefined {
  const spaced = (text: string): string => ` ${wordsOf(text).join(" ")} `;
  const [now, before] = [spaced(rewritten), spaced(parent)];
  const vocabulary = new Set(wordsOf(rewritten));
  const inputs = train.map(({ input }) => wordsOf(input));
  for (const [at, words] of inputs.entries()) {
    const length = Math.min(RUN, words.length);
    for (let start = 0; length >= SHORTEST && start + length <= words.length; start++) {
      const run = words.slice(start, start + length);
      if (!run.every((word) => vocabulary.has(word))) continue;
      const phrase = ` ${run.join(" ")} `;
      if (!now.includes(phrase) || before.includes(phrase)) continue;
      if (inputs.filter((other) => ` ${other.join(" ")} `.includes(phrase)).length < COMMON)
        return `It quotes a case: "${shortened(train[at]?.input ?? "", 120)}". State the general rule instead.`;
    }
  }
  return undefined;
}
