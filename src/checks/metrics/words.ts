import { sum, tally } from "../../base/lists";
import { SPACED_LETTER, UNSPACED, withPlainCharacters } from "../../base/text/scripts";

const CHARACTER = String.raw`(?=[\p{L}\p{Nl}])[${UNSPACED}]\p{M}*`;
const IN_WORD = String.raw`(?:${SPACED_LETTER}|(?![${UNSPACED}])\p{N})`;
const NUMBER = String.raw`(?:(?<!${IN_WORD})-)?\d+(?:[.,]\d+)+|(?<!${IN_WORD})-\d+`;
/** A short name whose sign makes it another: C++, F#, B♭, or the grades A+ and A-. */
const SIGNED_NAME = String.raw`${SPACED_LETTER}{1,3}(?:(?:\+\+|[#♭])(?!${SPACED_LETTER})|[+-](?![-+]|${IN_WORD}))`;
/** A number keeps its sign and its decimal point. In a script with no spaces, each character counts as a word. */
const WORD = new RegExp(`${CHARACTER}|${NUMBER}|${SIGNED_NAME}|${IN_WORD}+`, "gu");
/** Symbols that change what a short answer says. The plus of "+5" does not, nor do the slashes of a date. */
const OPERATOR = String.raw`[<>=≠≤≥±×÷√∞∈∉∩∪⊂⊃∧∨¬]|(?<=[\p{L}\p{N})] ?)\+|\+(?!\d)|(?<=\d)\^|(?<=(?<![\d/])\d+ ?)/(?= ?\d+(?![\d/]))`;
const WORD_OR_OPERATOR = new RegExp(`${WORD.source}|${OPERATOR}`, "gu");
const GROUPED = /(?<![\d.,])[1-9]\d{0,2}(?:(?:,\d\d)*(?:,\d{3})+|(?:['’\u00a0\u2009\u202f]\d{3})+)(?!,?\d)/g;
/** The punctuation and symbols that sacrebleu's "zh" tokenizer sets apart, as it does each character. */
const WIDE_SYMBOL = String.raw`[\u2001-\u2a6d\u2e80-\u303f\u31c0-\u33ff\ufe10-\ufe1f\ufe30-\ufe4f\uff00-\uffef]`;
const STANDS_ALONE = new RegExp(String.raw`(?!\p{Nd})[${UNSPACED}]\p{M}*|${WIDE_SYMBOL}`, "gu");
const UNSPACED_WORD = new RegExp(`^${CHARACTER}`, "u");
const ARTICLES = new Set(["a", "an", "the"]);
/** English words that say nothing of a text's subject. */
const FUNCTION_WORDS = new Set(
  `a about also am an and are as at be been but by can could did do does for from had has have he her him his how i if in
  into is it its me my of on or our she should so than that the their them then there these they this those to us was we
  were what when where which who will with would you your`.split(/\s+/),
);

/** Lower case, with one spelling for each character and number. */
function folded(text: string): string {
  return withPlainCharacters(text.replace(GROUPED, (number) => number.replace(/\D/g, "")))
    .toLowerCase()
    .replace(/(?<=\p{L})['’](?=\p{L})/gu, "")
    .replace(/-(\p{Sc})(?=\d)/gu, "$1-")
    .replace(/(?<![\p{L}\p{N}.)])\.(?=\d)/gu, "0.")
    .replaceAll("♯", "#");
}

export function wordsOf(text: string): string[] {
  return folded(text).match(WORD) ?? [];
}

/**
 * A text's words and operators in lower case, without punctuation or English articles. Punctuation is kept if nothing
 * else would be left. An article needs a word after it, so the last word of "vitamin A" stays.
 */
export function normalizedWords(text: string): string[] {
  const plain = folded(text)
    .replace(/^\s*> (?=\p{L})|[-=]>/gmu, " ")
    .replace(/^\s*<([\p{L}\p{N}][^<>]*)>\s*$/u, "$1")
    .replace(/[<>!]=/g, (pair) => ({ "<=": "≤", ">=": "≥" })[pair] ?? "≠")
    .replace(/(?<=\d ?)\*(?= ?\d)/g, "×");
  const words = plain.match(WORD_OR_OPERATOR) ?? text.split(/\s+/).filter(Boolean);
  return words.filter((word, at) => !ARTICLES.has(word) || !/[\p{L}\p{N}]/u.test(words[at + 1] ?? ""));
}

/** Whether at least half of a text's words are characters of a script with no spaces, such as Chinese or Thai. */
export function isUnspaced(text: string): boolean {
  const words = wordsOf(text).filter((word) => /\p{L}/u.test(word));
  return words.length > 0 && 2 * words.filter((word) => UNSPACED_WORD.test(word)).length >= words.length;
}

/** The text with spaces around each character of a script that has none, for a metric that splits at spaces. */
export function spacedOut(text: string): string {
  return text.replace(STANDS_ALONE, " $& ").trim();
}

export function contentWords(text: string): string[] {
  return wordsOf(text).filter((word) => !FUNCTION_WORDS.has(word));
}

export function ngramsOf(items: readonly string[], size: number): string[] {
  return Array.from({ length: Math.max(0, items.length - size + 1) }, (_, at) => items.slice(at, at + size).join("\0"));
}

/** How many items two lists share, counting each as often as both have it. */
export function overlap(one: readonly string[], other: readonly string[]): number {
  const counts = tally(other);
  return sum([...tally(one)].map(([item, count]) => Math.min(count, counts.get(item) ?? 0)));
}

/** The F1 score for `matches` shared items between two lists of the given lengths. */
export function f1(matches: number, given: number, wanted: number): number {
  return matches === 0 ? 0 : (2 * matches) / (given + wanted);
}

export function sharedF1(given: readonly string[], wanted: readonly string[]): number {
  return f1(overlap(given, wanted), given.length, wanted.length);
}
