import { tally } from "../lists";

/** Finds which of many phrases a text holds, in one pass over it. */

/** The text is looked at in windows of this length, one after the other. */
const WINDOW = 12;
/** A phrase this long covers a whole window, wherever it stands. */
export const INDEXED_LENGTH = 2 * WINDOW - 1;

function hashAt(text: string, start: number): number {
  let hash = 0;
  for (let at = start; at < start + WINDOW; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash >> 1;
}

/** The hash of each window of a phrase, by where it starts. */
const hashesOf = (phrase: string): number[] =>
  phrase.length < INDEXED_LENGTH
    ? []
    : Array.from({ length: phrase.length - WINDOW + 1 }, (_, at) => hashAt(phrase, at));

/** Makes the function that gives the indexes of the phrases that a text holds. */
export function phraseFinder(phrases: readonly string[]): (text: string) => number[] {
  const hashes = phrases.map(hashesOf);
  const uses = tally(hashes.flat());
  const windows = new Map<number, { phrase: number; offset: number }[]>();
  for (const [phrase, own] of hashes.entries()) {
    const usesAt = (offset: number): number => uses.get(own[offset] ?? 0) ?? 0;
    // Phrases often share words. For each way in which one can lie across the windows, its rarest window stands for it.
    for (let shift = 0; shift < Math.min(WINDOW, own.length); shift++) {
      let offset = shift;
      for (let at = shift + WINDOW; at < own.length; at += WINDOW) if (usesAt(at) < usesAt(offset)) offset = at;
      const hash = own[offset] ?? 0;
      windows.set(hash, [...(windows.get(hash) ?? []), { phrase, offset }]);
    }
  }
  const short = [...phrases.keys()].filter((phrase) => hashes[phrase]?.length === 0);
  return (text) => {
    const found = short.filter((phrase) => text.includes(phrases[phrase] ?? ""));
    for (let at = 0; at + WINDOW <= text.length; at += WINDOW) {
      const candidates = windows.get(hashAt(text, at));
      if (!candidates) continue;
      for (const { phrase, offset } of candidates)
        if (at >= offset && text.startsWith(phrases[phrase] ?? "", at - offset)) found.push(phrase);
    }
    return found;
  };
}
