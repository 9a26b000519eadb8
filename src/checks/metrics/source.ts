import { asText, type Json, objectsIn } from "../../base/json";
import { tally } from "../../base/lists";
import { count } from "../../base/text/wording";
import { type CheckKind, type GradeContext, quoted } from "../check";
import { listed } from "../text/phrases";
import { contentWords, wordsOf } from "./words";

/** Checks of an output against the text that it was made from: the value, or else the case's input. */

const SHOWN = 3;
const QUOTATION = /"([^"\n]+)"|“([^”]+)”|„([^“”]+)[“”]|«([^»]+)»|「([^」]+)」|^>\s*(.+)$/gm;

function sourceOf(value: Json, context: GradeContext): string {
  return value === null ? context.case.input : asText(value);
}

/**
 * The quotations in an output. Every JSON string has quotation marks, so a whole string counts only if its field has a
 * name such as "quote".
 */
function quotesIn(output: string): string[] {
  const inJson = (value: Json, named: boolean): string[] => {
    if (typeof value === "string") return named ? [value] : inProse(value);
    if (value === null || typeof value !== "object") return [];
    return Object.entries(value).flatMap(([key, item]) =>
      inJson(item, /quot|excerpt|evidence/i.test(key) || (named && (Array.isArray(value) || key === "text"))),
    );
  };
  const inProse = (text: string): string[] =>
    [...text.matchAll(QUOTATION)].map((match) => match.slice(1).find(Boolean) ?? "");
  const objects = objectsIn(output);
  return (objects.length > 0 ? inJson(objects, false) : inProse(output)).filter((quote) => wordsOf(quote).length > 0);
}

export const quotes: CheckKind = {
  summary: "The share of the output's quotations that stand in the source, word for word. With none it is 0.",
  valueIsOptional: true,
  requirement: () => "quote the source word for word",
  grade(output, value, context) {
    const source = ` ${wordsOf(sourceOf(value, context)).join(" ")} `;
    const occurs = (quote: string): boolean => {
      let from = 0;
      // An ellipsis may leave words out, and may not reorder them.
      return quote
        .split(/\.{3}|…/)
        .map(wordsOf)
        .filter(({ length }) => length > 0)
        .every((words) => {
          const at = source.indexOf(` ${words.join(" ")} `, from);
          from = at + words.join(" ").length + 1;
          return at >= 0;
        });
    };
    const given = quotesIn(output);
    const invented = given.filter((quote) => !occurs(quote));
    if (given.length === 0) return { score: 0, feedback: "The output must quote the source, in quotation marks." };
    return {
      score: 1 - invented.length / given.length,
      feedback:
        invented.length > 0
          ? `The source does not say ${listed(invented.slice(0, SHOWN))}. Quote it word for word.`
          : `The source has its ${count(given.length, "quotation")}.`,
    };
  },
};

/** A sentence is covered once the output has this share of its words, with rarer words weighing more. */
const COVERING = 0.3;

export const coverage: CheckKind = {
  summary: "The share of the source's sentences that the output takes up.",
  valueIsOptional: true,
  passMark: 0.5,
  requirement: () => "cover the source",
  grade(output, value, context) {
    const sentences = [...new Intl.Segmenter("en", { granularity: "sentence" }).segment(sourceOf(value, context))]
      .map(({ segment }) => ({ text: segment.trim(), words: [...new Set(contentWords(segment))] }))
      .filter(({ words }) => words.length > 0);
    const spread = tally(sentences.flatMap(({ words }) => words));
    const weightOf = (words: readonly string[]): number =>
      words.reduce((total, word) => total + 1 / (spread.get(word) ?? 1), 0);
    const said = new Set(wordsOf(output));
    const left = sentences.filter(
      ({ words }) => weightOf(words.filter((word) => said.has(word))) < COVERING * weightOf(words),
    );
    return {
      score: 1 - left.length / Math.max(1, sentences.length),
      feedback:
        left.length > 0
          ? `It leaves out ${count(left.length, "sentence")} of the source, such as ${quoted(left[0]?.text ?? "")}.`
          : "It takes up every sentence of the source.",
    };
  },
};
