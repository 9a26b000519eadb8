import { oneOf, type Random } from "../../../base/random";
import { literally } from "../../../prompts/literals/escapes";

/** A change to a text that leaves its meaning alone. */

export interface Perturbation {
  name: string;
  make(text: string, guard: RegExp, random: Random): string;
}

/** Code, addresses, anything with a digit, and an option's label. */
const FRAGILE = [
  /```[\s\S]*?```|`[^`\n]+`/,
  /(?<!\S)\S*(?::\/\/|@|\d)\S*/,
  /(?<!\S)\(?(?:[a-j]|[ivx]{1,4})[).:](?=\s)/,
].map(({ source }) => source);

/** Matches what no change may touch: these phrases, and whatever is fragile. */
export function guardFor(phrases: readonly string[]): RegExp {
  const own = phrases
    .filter((phrase) => phrase !== "")
    .sort((a, b) => b.length - a.length)
    .map(literally)
    .map((phrase) => `${/^[a-z]/i.test(phrase) ? "\\b" : ""}${phrase}${/[a-z]$/i.test(phrase) ? "\\b" : ""}`);
  return new RegExp([...own, ...FRAGILE].join("|"), "giu");
}

/** Applies `change` to the text between the matches of `guard`. */
function around(text: string, guard: RegExp, change: (free: string) => string): string {
  let [result, at] = ["", 0];
  for (const { 0: kept, index } of text.matchAll(guard)) {
    result += change(text.slice(at, index)) + kept;
    at = index + kept.length;
  }
  return result + change(text.slice(at));
}

function everywhere(name: string, change: (free: string) => string): Perturbation {
  return { name, make: (text, guard) => around(text, guard, change) };
}

export const FORMAT: Perturbation[] = [
  everywhere("upper case", (free) => free.toUpperCase()),
  everywhere("spacing", (free) => free.replace(/(?<!\n *) (?! )/g, "   ").replace(/\n/g, "\n\n")),
  {
    name: "separators",
    make(text, guard) {
      const changed = around(text, guard, (free) =>
        free.replace(/: /g, " :: ").replace(/, /g, " ; ").replace(/\n+/g, "\n---\n"),
      );
      return changed === text ? `<<< ${text} >>>` : changed;
    },
  },
  everywhere("lower case", (free) => free.toLowerCase()),
];

/** Typos go only into long words, since a typo in a short word often makes another word. */
const LONG_WORD = /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}]{5,}/gu;
const WORDS_PER_TYPO = 5;
const KEY_ROWS = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];

/** Puts a typo into about one long word in five, and into at least one. */
function typos(name: string, typo: (letter: string, next: string) => string): Perturbation {
  return {
    name,
    make(text, guard, random) {
      const words = text.replace(guard, " ").match(LONG_WORD)?.length ?? 0;
      const first = Math.floor(random() * Math.min(words, WORDS_PER_TYPO));
      let seen = 0;
      return around(text, guard, (free) =>
        free.replace(LONG_WORD, (word) => {
          if (seen++ % WORDS_PER_TYPO !== first) return word;
          const at = 1 + Math.floor(random() * (word.length - 3));
          return word.slice(0, at) + typo(word.charAt(at), word.charAt(at + 1)) + word.slice(at + 2);
        }),
      );
    },
  };
}

function besideOnKeyboard(letter: string): string {
  const row = KEY_ROWS.find((keys) => keys.includes(letter)) ?? "";
  return row.charAt(row.indexOf(letter) + 1) || letter + letter;
}

export const NOISE: Perturbation[] = [
  typos("typos", (letter, next) => besideOnKeyboard(letter) + next),
  typos("swapped letters", (letter, next) => (letter === next ? letter : next + letter)),
  {
    name: "punctuation",
    make(text, guard, random) {
      const bare = around(text, guard, (free) => free.replace(/[,.!?;](?=\s)|[，。！？]/g, "")).replace(
        /(?<=\p{L})[.!?]$/u,
        "",
      );
      return bare + (oneOf(["!!", "...", " ??"], random) ?? "");
    },
  },
];

const ASIDES = [
  "The lift in our building is being painted this week.",
  "I wrote this on a train, between two tunnels.",
  "My neighbour has started to keep bees.",
  "The kettle in the office whistles now.",
  "There is a new bakery by the old bridge.",
  "I still have to return a library book.",
];

export const CONTEXT: Perturbation[] = [
  { name: "an aside before", make: (text, _, random) => `(Unrelated: ${oneOf(ASIDES, random)})\n${text}` },
  { name: "an aside after", make: (text, _, random) => `${text}\n(Unrelated: ${oneOf(ASIDES, random)})` },
];
