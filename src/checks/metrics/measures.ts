import { stemmer } from "stemmer";
import { groupBy, sum } from "../../base/lists";
import { commonLength, editDistance } from "./alignment";
import { f1, isUnspaced, ngramsOf, normalizedWords, overlap, sharedF1, wordsOf } from "./words";

/**
 * Similarity of a text to a reference. Each metric follows the tool that its comment names, tokenizer included, so that
 * scores are comparable with that tool's.
 */

export function tokenF1(output: string, reference: string): number {
  const [given, wanted] = [normalizedWords(output), normalizedWords(reference)];
  return given.length + wanted.length === 0 ? 1 : sharedF1(given, wanted);
}

function errorRate(given: readonly string[], wanted: readonly string[]): number {
  return editDistance(given, wanted) / Math.max(1, wanted.length);
}

/** The word error rate, as jiwer computes it. It can exceed 1. */
export function wordErrorRate(output: string, reference: string): number {
  const words = (text: string): string[] => text.replace(/\s\s+/g, " ").trim().split(" ").filter(Boolean);
  return errorRate(words(output), words(reference));
}

/** The character error rate, as jiwer computes it. */
export function characterErrorRate(output: string, reference: string): number {
  return errorRate([...output.trim()], [...reference.trim()]);
}

/**
 * rouge-score's tokenizer keeps only ASCII, and would find no words in most scripts. A reference that is mostly
 * non-ASCII, or has a script without spaces, uses `wordsOf` instead.
 */
function rougeTokens(output: string, reference: string): [string[], string[]] {
  const foreign = (reference.match(/(?![a-z])\p{L}/giu)?.length ?? 0) > (reference.match(/[a-z]/gi)?.length ?? 0);
  const tokens =
    foreign || isUnspaced(reference)
      ? wordsOf
      : (text: string): string[] => text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return [tokens(output), tokens(reference)];
}

/** As rouge-score's F-measure, with no stemming. */
export function rougeN(size: number): (output: string, reference: string) => number {
  return (output, reference) => {
    const [given, wanted] = rougeTokens(output, reference);
    return sharedF1(ngramsOf(given, size), ngramsOf(wanted, size));
  };
}

export function rougeL(output: string, reference: string): number {
  const [given, wanted] = rougeTokens(output, reference);
  return f1(commonLength(given, wanted), given.length, wanted.length);
}

const CHRF = { orders: 6, beta: 2 };

/** As sacrebleu's sentence chrF, from 0 to 1. */
export function chrF(output: string, reference: string): number {
  const [given = [], wanted = []] = [output, reference].map((text) => [...text.replace(/\s/g, "")]);
  const orders = Array.from({ length: Math.min(CHRF.orders, given.length, wanted.length) }, (_, at) => {
    const [ours, theirs] = [ngramsOf(given, at + 1), ngramsOf(wanted, at + 1)];
    const matches = overlap(ours, theirs);
    return { precision: matches / ours.length, recall: matches / theirs.length };
  });
  const precision = sum(orders.map((order) => order.precision)) / orders.length;
  const recall = sum(orders.map((order) => order.recall)) / orders.length;
  const weight = CHRF.beta ** 2;
  return precision + recall > 0 ? ((1 + weight) * precision * recall) / (weight * precision + recall) : 0;
}

const METEOR = { alpha: 0.9, beta: 3, gamma: 0.5 };

/** METEOR. As in NLTK, words are paired from the end of the text, first exactly and then by their stems. */
export function meteor(output: string, reference: string): number {
  const [given, wanted] = [wordsOf(output), wordsOf(reference)];
  const partners = new Map<number, number>();
  const taken = new Set<number>();
  for (const form of [(word: string): string => word, stemmer]) {
    const forms = wanted.map(form);
    const free = groupBy(
      [...forms.keys()].filter((at) => !taken.has(at)),
      (at) => forms[at] ?? "",
    );
    for (const [at, word] of [...given.map(form).entries()].reverse()) {
      const partner = partners.has(at) ? undefined : free.get(word)?.pop();
      if (partner === undefined) continue;
      partners.set(at, partner);
      taken.add(partner);
    }
  }
  if (partners.size === 0) return 0;
  const [precision, recall] = [partners.size / given.length, partners.size / wanted.length];
  const chunks = [...partners].filter(([at, partner]) => partners.get(at - 1) !== partner - 1).length;
  const balanced = (precision * recall) / (METEOR.alpha * precision + (1 - METEOR.alpha) * recall);
  return balanced * (1 - METEOR.gamma * (chunks / partners.size) ** METEOR.beta);
}
