import { answersIn, type CheckKind, quoted } from "../check";
import { promptfooBleu, sacreBleu } from "./bleu";
import { characterErrorRate, chrF, meteor, rougeL, rougeN, tokenF1, wordErrorRate } from "./measures";
import { isUnspaced, sharedF1, spacedOut, wordsOf } from "./words";

type Measure = (output: string, references: readonly string[]) => number;

const SHOWN_WORDS = 8;

function bestOf(measure: (output: string, reference: string) => number): Measure {
  return (output, references) => Math.max(...references.map((reference) => measure(output, reference)));
}

/** A metric that splits at spaces would take a whole Chinese sentence for one word, so it gets the characters. */
function withSpaces(measure: Measure): Measure {
  return (output, references) =>
    references.some(isUnspaced) ? measure(spacedOut(output), references.map(spacedOut)) : measure(output, references);
}

function promptfooRouge(output: string, reference: string): number {
  // Loaded only for a suite that has this check.
  const { treeBankTokenize }: typeof import("js-rouge") = require("js-rouge");
  const tokens = (text: string): string[] => (text.trim() === "" ? [] : treeBankTokenize(text.toLowerCase()));
  return sharedF1(tokens(output), tokens(reference));
}

/**
 * Metrics that compare an output with reference texts. Each scores from 0 to 1, higher is closer, and none needs a
 * model.
 */
export const MEASURES: Record<string, { about: string; passMark: number; measure: Measure }> = {
  "token-f1": { about: "The F1 of the normalized words", passMark: 0.75, measure: bestOf(tokenF1) },
  wer: {
    about: "1 less the word error rate",
    passMark: 0.75,
    measure: withSpaces(bestOf((a, b) => Math.max(0, 1 - wordErrorRate(a, b)))),
  },
  cer: {
    about: "1 less the character error rate",
    passMark: 0.75,
    measure: bestOf((a, b) => Math.max(0, 1 - characterErrorRate(a, b))),
  },
  bleu: { about: "promptfoo's BLEU", passMark: 0.5, measure: withSpaces(promptfooBleu) },
  sacrebleu: { about: "sacrebleu's sentence BLEU", passMark: 0.5, measure: sacreBleu },
  chrf: { about: "The F-score of character sequences", passMark: 0.5, measure: bestOf(chrF) },
  "rouge-n": { about: "promptfoo's ROUGE-1", passMark: 0.75, measure: withSpaces(bestOf(promptfooRouge)) },
  "rouge-1": { about: "The F1 of shared words", passMark: 0.75, measure: bestOf(rougeN(1)) },
  "rouge-2": { about: "The F1 of shared pairs of words", passMark: 0.5, measure: bestOf(rougeN(2)) },
  "rouge-l": { about: "The F1 of the longest common sequence of words", passMark: 0.75, measure: bestOf(rougeL) },
  meteor: { about: "METEOR, with stems and no synonyms", passMark: 0.5, measure: bestOf(meteor) },
};

export const REFERENCE_METRIC_CHECKS: [string, CheckKind][] = Object.entries(MEASURES).map(
  ([type, { about, passMark, measure }]) => [
    type,
    {
      summary: `${about}, against the value or the nearest of a list.`,
      passMark,
      requirement: (value) => `resemble ${quoted(value)}`,
      grade(output, value) {
        const references = answersIn(value);
        const score = measure(output, references);
        const [nearest = ""] = references.toSorted((a, b) => tokenF1(output, b) - tokenF1(output, a));
        return {
          score,
          feedback: `${type} is ${score.toFixed(2)} against ${quoted(nearest)}.${score < 1 ? differences(output, nearest) : ""}`,
        };
      },
    },
  ],
);

/** Names the missing and extra words, since a score alone gives the reflector nothing to fix. */
function differences(output: string, reference: string): string {
  const [given, wanted] = [new Set(wordsOf(output)), new Set(wordsOf(reference))];
  const onlyIn = (one: Set<string>, other: Set<string>): string =>
    [...one]
      .filter((word) => !other.has(word))
      .slice(0, SHOWN_WORDS)
      .join(", ");
  const [missing, extra] = [onlyIn(wanted, given), onlyIn(given, wanted)];
  if (missing || extra) return `${missing && ` It lacks: ${missing}.`}${extra && ` It adds: ${extra}.`}`;
  return output === reference ? "" : " The words are right, and their order, letter case or punctuation differs.";
}
