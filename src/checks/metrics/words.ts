import { sum, tally } from "../../base/lists";

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
/** A number keeps its sign and its decimal point. In a script with no spaces, each character counts as a word. */
const WORD = new RegExp(
  String.raw`[${UNSPACED}]|(?:(?<![\p{L}\p{N}])-)?\p{N}+(?:[.,]\p{N}+)+|(?<![\p{L}\p{N}])-\p{N}+|(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}])+`,
  "gu",
);
const ARTICLES = new Set(["a", "an", "the"]);
/** English words that say nothing of a text's subject. */
const FUNCTION_WORDS = new Set(
  `a about also am an and are as at be been but by can could did do does for from had has have he her him his how i if in
  into is it its me my of on or our she should so than that the their them then there these they this those to us was we
  were what when where which who will with would you your`.split(/\s+/),
);

export function wordsOf(text: string): string[] {
  return (
    text
      .normalize("NFKC")
      .toLowerCase()
      .replace(/(?<=\p{L})['’](?=\p{L})/gu, "")
      .replaceAll("−", "-")
      .match(WORD) ?? []
  );
}

/**
 * A text's words in lower case, without punctuation or English articles. Those are kept if nothing else would be left.
 */
export function normalizedWords(text: string): string[] {
  const words = wordsOf(text);
  const rest = words.filter((word) => !ARTICLES.has(word));
  return rest.length > 0 ? rest : words.length > 0 ? words : text.split(/\s+/).filter(Boolean);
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
