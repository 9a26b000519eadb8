import { sum } from "../base/lists";

/** A word that more texts than this have is a template's, or the language's. */
const MOST_WITH_A_RARE_WORD = 20;
/** The cosine from which two texts are near-duplicates, by whether their labels allow for that. */
const ALIKE = { sameLabel: 0.6, otherLabel: 0.85 };
/** A word, or one character of a script that has no spaces. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[^\s\p{P}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]+/gu;

interface Word {
  texts: number;
  /** The square of its inverse document frequency. */
  weight: number;
  isRare: boolean;
  leaders: Text[];
}

interface Text {
  at: number;
  label: string;
  words: Word[];
  weight: number;
  rareWeight: number;
}

const weightOf = (words: readonly Word[]): number => sum(words.map(({ weight }) => weight));

/**
 * For each text, the index of the earlier one that it nearly duplicates, or its own. Two texts must be alike as wholes,
 * and in their rare words alone, so that a shared template is not enough. A text joins only the first of a group, so
 * that no chain of small likenesses ties unlike texts together.
 */
export function nearDuplicateLeaders(given: readonly { text: string; label: string }[]): number[] {
  const vocabulary = new Map<string, Word>();
  const wordsOfEach = given.map(({ text }) =>
    Array.from(new Set(text.match(WORD)), (spelled) => {
      const word = vocabulary.get(spelled) ?? { texts: 0, weight: 0, isRare: false, leaders: [] };
      if (word.texts++ === 0) vocabulary.set(spelled, word);
      return word;
    }),
  );
  for (const word of vocabulary.values()) {
    word.weight = Math.log(given.length / word.texts) ** 2;
    word.isRare = word.texts <= Math.min(MOST_WITH_A_RARE_WORD, given.length / 5);
  }
  return wordsOfEach.map((words, at) => {
    const rare = words.filter(({ isRare }) => isRare);
    const text = { at, label: given[at]?.label ?? "", words, weight: weightOf(words), rareWeight: weightOf(rare) };
    const leader = leaderOf(text, rare);
    if (!leader) for (const word of rare) word.leaders.push(text);
    return leader?.at ?? at;
  });
}

function leaderOf(text: Text, rare: readonly Word[]): Text | undefined {
  const sharedRare = new Map<Text, number>();
  for (const { leaders, weight } of rare)
    for (const leader of leaders) sharedRare.set(leader, (sharedRare.get(leader) ?? 0) + weight);
  for (const [leader, shared] of sharedRare) {
    const least = leader.label === text.label ? ALIKE.sameLabel : ALIKE.otherLabel;
    if (shared < least * Math.sqrt(text.rareWeight * leader.rareWeight)) continue;
    const own = new Set(text.words);
    if (weightOf(leader.words.filter((word) => own.has(word))) >= least * Math.sqrt(text.weight * leader.weight))
      return leader;
  }
  return undefined;
}
