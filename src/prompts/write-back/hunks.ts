import type { Splice } from "../splice";
import { matches, similarity, type WordTokenizer } from "./words";

export interface Sentence {
  start: number;
  end: number;
  text: string;
  /** The sentence's words in lower case, without spaces and punctuation. */
  words: string[];
}

/** Two sentences that share this fraction of their words count as one sentence, reworded. */
const MIN_SIMILARITY = 0.5;
const LABEL = /^[-*•] +[^:\n]{1,40}:/;
const ENDS_SENTENCE = /\p{L}.*[.!?]["'”’)*]*$/u;

/** A text's sentences, without the white space between them. A line break always ends one. */
export function sentencesOf(text: string, tokenizer: WordTokenizer): Sentence[] {
  const sentences: Sentence[] = [];
  let open: Sentence | undefined;
  let at = 0;
  for (const word of tokenizer.words(text)) {
    const end = at + word.length;
    if (word.trim() === "") {
      // A full stop that is followed by lower case ends an abbreviation, not a sentence.
      const stops = ENDS_SENTENCE.test(open?.text.slice(-40) ?? "") && !/\p{Ll}/u.test(text.charAt(end));
      if (stops || word.includes("\n")) open = undefined;
    } else {
      if (!open) {
        open = { start: at, end, text: "", words: [] };
        sentences.push(open);
      }
      Object.assign(open, { end, text: text.slice(open.start, end) });
      if (/[\p{L}\p{N}]/u.test(word)) open.words.push(word.toLowerCase());
      if (/^[。！？]$/.test(word)) open = undefined;
    }
    at = end;
  }
  return sentences;
}

/**
 * The hunks that turn `before` into `after`, each of a size that a person would review: one reworded sentence, or
 * everything added and removed between two kept sentences. Any subset of them leaves whole, well spaced sentences.
 */
export function hunksOf(before: string, after: string, tokenizer: WordTokenizer): Splice[] {
  const hunks: Splice[] = [];
  const add = (start: number, end: number, insert: string): void => {
    if (before.slice(start, end) === insert) return;
    const last = hunks.at(-1);
    const blank = (hunk: Splice): boolean => (before.slice(hunk.start, hunk.end) + hunk.insert).trim() === "";
    if (last?.end === start && (blank(last) || blank({ start, end, insert })))
      Object.assign(last, { end, insert: last.insert + insert });
    else hunks.push({ start, end, insert });
  };
  let [left, right] = [0, 0];
  for (const [old, fresh] of pairSentences(sentencesOf(before, tokenizer), sentencesOf(after, tokenizer))) {
    add(left, old.start, after.slice(right, fresh.start));
    add(old.start, old.end, fresh.text);
    [left, right] = [old.end, fresh.end];
  }
  add(left, before.length, after.slice(right));
  return hunks;
}

/** One shared word makes two short lines alike only if both start with it. Two entries with one label are always alike. */
function areAlike(a: Sentence, b: Sentence): boolean {
  const [label] = LABEL.exec(a.text) ?? [];
  if (label !== undefined && b.text.startsWith(label)) return true;
  const shares = a.words[0] === b.words[0] || a.words.filter((word) => b.words.includes(word)).length > 1;
  return shares && similarity(a.words, b.words) >= MIN_SIMILARITY;
}

/** Pairs identical sentences, and then similar sentences in the gaps between those. */
function pairSentences(old: readonly Sentence[], fresh: readonly Sentence[]): [Sentence, Sentence][] {
  const pairs: [number, number][] = [];
  let [left, right] = [0, 0];
  const ends: [number, number] = [old.length, fresh.length];
  for (const [nextLeft, nextRight] of [...matches(old, fresh, (a, b) => a.text === b.text), ends]) {
    const alike = matches(old.slice(left, nextLeft), fresh.slice(right, nextRight), areAlike);
    for (const [from, to] of alike) pairs.push([left + from, right + to]);
    pairs.push([nextLeft, nextRight]);
    [left, right] = [nextLeft + 1, nextRight + 1];
  }
  return pairs.flatMap(([from, to]) => (old[from] && fresh[to] ? [[old[from], fresh[to]]] : []));
}

/**
 * The subset of `hunks` that turns `base` into exactly `text`, if any does. Where sentences repeat, a diff could only
 * guess.
 */
export function hunksTaken(base: string, hunks: readonly Splice[], text: string): Splice[] | undefined {
  let ways = new Map<number, Splice[]>([[0, []]]);
  let from = 0;
  for (const hunk of hunks) {
    const lead = base.slice(from, hunk.start);
    const [without, withIt] = [base.slice(from, hunk.end), lead + hunk.insert];
    const next = new Map<number, Splice[]>();
    for (const [at, taken] of ways) {
      if (text.startsWith(without, at)) next.set(at + without.length, taken);
      if (text.startsWith(withIt, at)) next.set(at + withIt.length, [...taken, hunk]);
    }
    [ways, from] = [next, hunk.end];
  }
  const rest = base.slice(from);
  return text.endsWith(rest) ? ways.get(text.length - rest.length) : undefined;
}

/** A hunk that only adds whole lines, as one hunk a line. A blank line goes with the line after it. Others stay whole. */
export function inLines(base: string, hunk: Splice): Splice[] {
  const removed = base.slice(hunk.start, hunk.end);
  if (removed.trim() !== "") return [hunk];
  let kept = 0;
  while (kept < removed.length && removed[kept] === hunk.insert[kept]) kept++;
  const [at, rest] = [hunk.start + kept, removed.slice(kept)];
  if (!hunk.insert.slice(kept).endsWith(rest)) return [hunk];
  const added = hunk.insert.slice(kept, hunk.insert.length - rest.length);
  const startsLine = at === 0 || base[at - 1] === "\n";
  const lines =
    startsLine && added.endsWith("\n")
      ? added.split(/(?<=\S[^\S\n]*\n)(?=\s*\S)/)
      : added.startsWith("\n")
        ? added.split(/(?<=\S[^\S\n]*)(?=\n\s*\S)/)
        : [added];
  return lines.map((insert) => ({ start: at, end: at, insert }));
}
