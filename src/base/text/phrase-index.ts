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

/** Makes the function that gives the indexes of the phrases that a text holds. */
export function phraseFinder(phrases: readonly string[]): (text: string) => number[] {
  const windows = new Map<number, { phrase: number; offset: number }[]>();
  const short: number[] = [];
  for (const [phrase, words] of phrases.entries()) {
    if (words.length < INDEXED_LENGTH) short.push(phrase);
    else
      for (let offset = 0; offset < WINDOW; offset++) {
        const hash = hashAt(words, offset);
        windows.set(hash, [...(windows.get(hash) ?? []), { phrase, offset }]);
      }
  }
  return (text) => {
    const found = short.filter((phrase) => text.includes(phrases[phrase] ?? ""));
    for (let at = 0; at + WINDOW <= text.length; at += WINDOW)
      for (const { phrase, offset } of windows.get(hashAt(text, at)) ?? [])
        if (at >= offset && text.startsWith(phrases[phrase] ?? "", at - offset)) found.push(phrase);
    return found;
  };
}
