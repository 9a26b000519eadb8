import { shortened } from "../../../../base/text/wording";
import type { Case } from "../../../../cases/case";
import { answerOf } from "../../../../cases/labels";
import { personalDataIn } from "../../../../cases/personal-data";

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
  const [quoted] = casesQuotedIn(rewritten, parent, train, SHORTEST);
  return quoted && `It quotes a case: "${shortened(quoted.input, 120)}". State the general rule instead.`;
}

/** The cases that a rewritten text quotes and its parent did not. An input of under `shortest` words never counts. */
export function casesQuotedIn(rewritten: string, parent: string, cases: readonly Case[], shortest: number): Case[] {
  const spaced = (words: readonly string[]): string => ` ${words.join(" ")} `;
  const [now, before] = [spaced(wordsOf(rewritten)), spaced(wordsOf(parent))];
  const vocabulary = new Set(wordsOf(rewritten));
  const inputs = cases.map(({ input }) => wordsOf(input));
  const isQuoted = (words: readonly string[]): boolean => {
    const length = Math.min(RUN, words.length);
    for (let start = 0; length >= shortest && start + length <= words.length; start++) {
      const run = words.slice(start, start + length);
      if (!run.every((word) => vocabulary.has(word))) continue;
      const phrase = spaced(run);
      if (!now.includes(phrase) || before.includes(phrase)) continue;
      if (inputs.filter((other) => spaced(other).includes(phrase)).length < COMMON) return true;
    }
    return false;
  };
  return cases.filter((_, at) => isQuoted(inputs[at] ?? []));
}

/** An error message if a rewritten text has a case's personal data or secret, and its parent did not. */
export function personalDataFault(
  rewritten: string,
  parent: string,
  cases: readonly Case[],
  mayQuote: (on: Case) => boolean,
): string | undefined {
  const added = personalDataIn(rewritten).filter((data) => !parent.includes(data));
  const holder = cases.find(
    (on) => added.some((data) => `${on.input}\n${answerOf(on)}`.includes(data)) && !mayQuote(on),
  );
  return holder && `It holds personal data or a secret from case ${holder.id + 1}. Leave that out.`;
}
