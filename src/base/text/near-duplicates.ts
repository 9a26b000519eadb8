/** Finds near-duplicate texts, without a model. */

/** Two texts are near duplicates once they share this fraction of their character trigrams. */
const NEAR = 0.8;

export function wordsIn(text: string): string[] {
  // Chinese and Japanese put no spaces between words, so each of their characters counts as one.
  return (
    text
      .toLowerCase()
      .match(
        /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}])+/gu,
      ) ?? []
  );
}

interface TextFeatures {
  /**
   * The text's numbers, operators and negations. Texts that differ in these are never duplicates, however similar the
   * rest.
   */
  facts: string;
  triples: Set<string>;
}

function featuresOf(text: string): TextFeatures {
  const joined = ` ${wordsIn(text).join(" ") || text.trim()} `;
  return {
    facts: (text.toLowerCase().match(/\d+|(?<=\d ?)[-+*/^<>=]|\b(?:not?|never|cannot)\b|n['’]t\b/g) ?? []).join(" "),
    triples: new Set(Array.from({ length: joined.length - 2 }, (_, at) => joined.slice(at, at + 3))),
  };
}

/** An index of texts, each with a note from the caller, in which near duplicates can be looked up. */
export class NearDuplicateIndex<T> {
  private readonly byFacts = new Map<string, { triples: Set<string>; note: T }[]>();

  constructor(private readonly near = NEAR) {}

  add(text: string, note: T): void {
    const { facts, triples } = featuresOf(text);
    const known = this.byFacts.get(facts) ?? [];
    known.push({ triples, note });
    this.byFacts.set(facts, known);
  }

  /** The note of the first indexed text that is a duplicate or a near duplicate of `text`. */
  like(text: string): T | undefined {
    const { facts, triples } = featuresOf(text);
    return this.byFacts.get(facts)?.find(({ triples: other }) => {
      if (Math.min(other.size, triples.size) < this.near * Math.max(other.size, triples.size)) return false;
      let shared = 0;
      for (const triple of triples) if (other.has(triple)) shared++;
      return shared >= this.near * (triples.size + other.size - shared);
    })?.note;
  }
}
