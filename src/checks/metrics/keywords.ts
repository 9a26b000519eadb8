import { asText, type Json } from "../../base/json";
import { type CheckKind, quoted } from "../check";
import { listed, phrasesIn } from "../text/phrases";
import { contentWords, wordsOf } from "./words";

const SHOWN = 10;
/** In words. A text with a longer piece between its commas is prose, not a list of keywords. */
const LONGEST_KEYWORD = 4;

/** The items of a list, or else the content words of a text. */
function keywordsIn(value: Json): string[] {
  const pieces = phrasesIn(value).map((phrase) => wordsOf(phrase));
  const isList =
    Array.isArray(value) ||
    asText(value).startsWith("[") ||
    (pieces.length > 1 && pieces.every(({ length }) => length <= LONGEST_KEYWORD));
  return [...new Set(isList ? pieces.map((words) => words.join(" ")) : contentWords(asText(value)))].filter(Boolean);
}

function keywordKind(summary: string, scoreOf: (precision: number, recall: number) => number): CheckKind {
  return {
    summary,
    requirement: (value) => `have the keywords ${quoted(value)}`,
    grade(output, value) {
      const keywords = keywordsIn(value);
      const text = ` ${wordsOf(output).join(" ")} `;
      const missing = keywords.filter((keyword) => !text.includes(` ${keyword} `));
      const [wanted, given] = [new Set(keywords.flatMap(wordsOf)), [...new Set(contentWords(output))]];
      const extra = given.filter((word) => !wanted.has(word));
      const recall = keywords.length === 0 ? 1 : 1 - missing.length / keywords.length;
      const precision = given.length === 0 ? Number(missing.length === 0) : 1 - extra.length / given.length;
      const problems = [
        missing.length > 0 && scoreOf(1, recall) < 1 && `It lacks ${listed(missing.slice(0, SHOWN))}.`,
        extra.length > 0 &&
          scoreOf(precision, 1) < 1 &&
          `These are not among the keywords: ${listed(extra.slice(0, SHOWN))}.`,
      ].filter(Boolean);
      const score = scoreOf(precision, recall);
      return {
        score,
        feedback: problems.join(" ") || (score === 1 ? "The keywords are right." : `Expected ${quoted(value)}.`),
      };
    },
  };
}

export const keywordRecall: CheckKind = keywordKind(
  "The share of the value's keywords that the output has.",
  (_, recall) => recall,
);
export const keywordPrecision: CheckKind = keywordKind(
  "The share of the output's words that are among the keywords.",
  (precision) => precision,
);
export const keywordF1: CheckKind = keywordKind(
  "The F1 of keyword precision and recall.",
  (precision, recall) => (2 * precision * recall) / (precision + recall) || 0,
);
