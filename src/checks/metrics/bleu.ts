import { sum, tally } from "../../base/lists";
import { isUnspaced, ngramsOf, overlap, spacedOut } from "./words";

const ORDERS = [1, 2, 3, 4];

/** The geometric mean of the precisions, less a penalty for being shorter than the nearest reference. */
function combined(precisions: readonly number[], given: readonly string[], references: readonly string[][]): number {
  const gap = (length: number): number => Math.abs(length - given.length);
  const [nearest = 0] = references.map(({ length }) => length).sort((a, b) => gap(a) - gap(b) || a - b);
  return (
    Math.min(1, Math.exp(1 - nearest / given.length)) * Math.exp(sum(precisions.map(Math.log)) / precisions.length)
  );
}

/** BLEU as promptfoo computes it: lower case, words split at spaces, and almost no smoothing. */
export function promptfooBleu(output: string, references: readonly string[]): number {
  const words = (text: string): string[] => text.toLowerCase().split(/\s+/).filter(Boolean);
  const [given, wanted] = [words(output), references.map(words).filter(({ length }) => length > 0)];
  if (given.length === 0 || wanted.length === 0) return 0;
  const precisions = ORDERS.slice(0, given.length).map((size) => {
    const grams = ngramsOf(given, size);
    return Math.max(...wanted.map((reference) => overlap(grams, ngramsOf(reference, size)))) / grams.length || 1e-7;
  });
  return combined(precisions, given, wanted);
}

const ENTITIES: [string, string][] = [
  ["&quot;", '"'],
  ["&amp;", "&"],
  ["&lt;", "<"],
  ["&gt;", ">"],
];

/** The tokens of mteval-v13a: punctuation stands alone, except inside a number. */
function tokens13a(text: string): string[] {
  const line = text.trimEnd().replaceAll("<skipped>", "").replaceAll("-\n", "");
  return split(` ${ENTITIES.reduce((plain, [entity, character]) => plain.replaceAll(entity, character), line)} `);
}

/** The tokens of sacrebleu's "zh" tokenizer, extended to the other scripts with no spaces. */
function tokensZh(text: string): string[] {
  return split(spacedOut(text));
}

function split(line: string): string[] {
  return line
    .replace(/[{-~[-` -&(-+:-@/]/g, " $& ")
    .replace(/(\D)([.,])/gu, "$1 $2 ")
    .replace(/([.,])(\D)/gu, " $1 $2")
    .replace(/(\d)-/g, "$1 - ")
    .split(/\s+/)
    .filter(Boolean);
}

/**
 * sacrebleu's sentence BLEU, from 0 to 1. With its exponential smoothing, each n-gram order with no match counts half
 * as much as the previous such order.
 */
export function sacreBleu(output: string, references: readonly string[]): number {
  const tokens = references.some(isUnspaced) ? tokensZh : tokens13a;
  const [given, wanted] = [tokens(output), references.map(tokens)];
  const orders = ORDERS.slice(0, given.length).map((size) => {
    const grams = ngramsOf(given, size);
    const counts = wanted.map((reference) => tally(ngramsOf(reference, size)));
    const most = (gram: string): number => Math.max(...counts.map((each) => each.get(gram) ?? 0));
    return { total: grams.length, matches: sum([...tally(grams)].map(([gram, count]) => Math.min(count, most(gram)))) };
  });
  if (!orders[0]?.matches) return 0;
  let misses = 0;
  return combined(
    orders.map(({ total, matches }) => (matches || 1 / 2 ** ++misses) / total),
    given,
    wanted,
  );
}
