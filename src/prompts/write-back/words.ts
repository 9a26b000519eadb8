import { diffArrays } from "diff";
import { tally } from "../../base/lists";
import { tokenAlternatives } from "../literals/escapes";
import type { Slot } from "../slot";
import type { Splice } from "../splice";

/** Splits a prompt's texts into words for diffing. A variable is one word, so no edit ever takes half of it. */
export interface WordTokenizer {
  words(text: string): string[];
  variables(text: string): string[];
}

/** Anything that some template might fill or run. Mistaking text for a variable only makes a merge more careful. */
const BRACED = String.raw`\{\{[^{}\n]*\}\}|[$#]?\{[^{}\n]*\}`;
const PLAIN = String.raw`\s+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}_])+|[^]`;

/** The diff gives up after this many edits: such texts are unrelated, and aligning them is slow. */
export const MOST_EDITS = 2000;

export function wordTokenizerOf({ interpolations }: Pick<Slot, "interpolations">): WordTokenizer {
  const known = tokenAlternatives(interpolations.map(({ token }) => token));
  const variable = [...known, BRACED].join("|");
  const [variables, words] = [new RegExp(variable, "gu"), new RegExp(`${variable}|${PLAIN}`, "gu")];
  return { words: (text) => text.match(words) ?? [], variables: (text) => text.match(variables) ?? [] };
}

/**
 * The pairs of indexes at which a diff aligns two lists, in order. Empty if they differ by over `maxEditLength` edits.
 */
export function matches<T>(
  before: readonly T[],
  after: readonly T[],
  comparator?: (left: T, right: T) => boolean,
  maxEditLength = MOST_EDITS,
): [number, number][] {
  const pairs: [number, number][] = [];
  let [left, right] = [0, 0];
  const runs = diffArrays([...before], [...after], { comparator, maxEditLength }) ?? [];
  for (const { added, removed, count } of runs) {
    if (added) right += count;
    else if (removed) left += count;
    else for (let step = 0; step < count; step++) pairs.push([left++, right++]);
  }
  return pairs;
}

/** The word-level edits that turn `before` into `after`. */
export function wordEdits(before: string, after: string, tokenizer: WordTokenizer): Splice[] {
  const [old, fresh] = [tokenizer.words(before), tokenizer.words(after)];
  const edits: Splice[] = [];
  let [left, right, start] = [0, 0, 0];
  const ends: [number, number] = [old.length, fresh.length];
  for (const [nextLeft, nextRight] of [...matches(old, fresh), ends]) {
    const end = start + old.slice(left, nextLeft).join("").length;
    const insert = fresh.slice(right, nextRight).join("");
    const last = edits.at(-1);
    if (start < end || insert !== "") {
      // A space that two rewritten phrases happen to share does not make two edits of them.
      if (last && before.slice(last.end, start) === " ")
        Object.assign(last, { end, insert: `${last.insert} ${insert}` });
      else edits.push({ start, end, insert });
    }
    [left, right, start] = [nextLeft + 1, nextRight + 1, end + (old[nextLeft]?.length ?? 0)];
  }
  return edits;
}

/** The fraction of their items that two lists have in common, in any order, from 0 to 1. */
export function similarity(left: readonly string[], right: readonly string[]): number {
  const unmatched = tally(left);
  let shared = 0;
  for (const item of right) {
    const count = unmatched.get(item) ?? 0;
    if (count > 0) shared++;
    unmatched.set(item, count - 1);
  }
  return (2 * shared) / Math.max(1, left.length + right.length);
}
