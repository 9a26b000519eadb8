import { tally } from "../../base/lists";
import { type Splice, spliced } from "../splice";
import { hunksOf, hunksTaken, inLines } from "./hunks";
import { similarity, type WordTokenizer, wordEdits } from "./words";

/**
 * A three-way merge, by sentence and then by word. `base` is the text that the run measured, `yours` is the user's
 * current text, and `theirs` is the candidate's.
 */

/** The three versions of one passage. */
export interface Versions {
  base: string;
  yours: string;
  theirs: string;
}

/** A passage that the candidate changes. */
export interface Passage extends Versions {
  /** The passage's offset in the user's text. */
  start: number;
  /** The candidate's hunks in the passage. */
  hunks: Splice[];
  /** The passage with both sides' changes, or `undefined` if they changed the same words. */
  merged: string | undefined;
}

export type Merged = { text: string } | { clashes: Versions[] };

export function merge(versions: Versions, tokenizer: WordTokenizer): Merged {
  const { base, yours, theirs } = versions;
  const passages = passagesOf(base, yours, hunksOf(base, theirs, tokenizer), tokenizer);
  const clashes = passages.filter(({ merged }) => merged === undefined);
  if (clashes.length > 0) return { clashes };
  const involved = miscounting(versions, passages, tokenizer);
  if (!involved) return { text: withPassages(yours, passages) };
  return { clashes: involved.length > 0 ? involved : [versions] };
}

/** If merging all passages would drop or double a variable, the passages that hold it. */
export function miscounting(
  versions: Versions,
  passages: readonly Passage[],
  tokenizer: WordTokenizer,
): Passage[] | undefined {
  const miscounted = miscountedVariables(versions, withPassages(versions.yours, passages), tokenizer);
  if (miscounted.length === 0) return undefined;
  return passages.filter(({ base, yours, theirs }) =>
    [base, yours, theirs].some((each) => miscounted.some((token) => each.includes(token))),
  );
}

/** The user's text with passages merged in. In a passage that conflicts, the candidate's words win. */
function withPassages(text: string, passages: readonly Passage[]): string {
  return spliced(
    text,
    passages.map(({ start, yours, theirs, merged }) => ({
      start,
      end: start + yours.length,
      insert: merged ?? theirs,
    })),
  );
}

/**
 * The variables that occur more or less often in a merged text than either side intended, as when both moved a
 * variable.
 */
function miscountedVariables({ base, yours, theirs }: Versions, merged: string, tokenizer: WordTokenizer): string[] {
  const tallies = [base, yours, theirs, merged].map((text) => tally(tokenizer.variables(text)));
  return [...new Set(tallies.flatMap((counts) => [...counts.keys()]))].filter((token) => {
    const [was, mine, its, now] = tallies.map((counts) => counts.get(token) ?? 0);
    return !((now === mine && (its === was || mine !== was)) || (now === its && mine === was));
  });
}

/** Finds each of a candidate's hunks, which are splices of `base`, in the user's text. */
export function passagesOf(base: string, text: string, hunks: readonly Splice[], tokenizer: WordTokenizer): Passage[] {
  const edits = hunksTaken(base, hunks, text) ?? hunksOf(base, text, tokenizer);
  let shift = 0;
  return regionsOf(base, edits, hunks, false).flatMap((region) => {
    const start = region.start + shift;
    shift += region.yours.length - region.base.length;
    return region.hunks.length === 0 ? [] : [{ ...region, start, merged: mergeWords(region, tokenizer) }];
  });
}

function mergeWords(versions: Versions, tokenizer: WordTokenizer): string | undefined {
  const { base, yours, theirs } = versions;
  if (yours === base || yours === theirs) return theirs;
  const splices: Splice[] = [];
  for (const region of regionsOf(base, wordEdits(base, yours, tokenizer), wordEdits(base, theirs, tokenizer), true)) {
    const insert = settle(region, tokenizer);
    if (insert === undefined) return undefined;
    splices.push({ start: region.start, end: region.start + region.base.length, insert });
  }
  return spliced(base, splices);
}

function settle({ base, yours, theirs }: Versions, tokenizer: WordTokenizer): string | undefined {
  if (yours === base || yours === theirs) return theirs;
  if (theirs === base) return yours;
  // The user took the candidate's new words, and went on writing beside them.
  const fenced = (text: string): string => `\0${tokenizer.words(text).join("\0")}\0`;
  return base === "" && theirs.trim() !== "" && fenced(yours).includes(fenced(theirs)) ? yours : undefined;
}

type Region = Omit<Passage, "merged">;

/** Groups the splices of both sides that overlap or, with `touching`, are adjacent. A region's `start` is in `base`. */
function regionsOf(base: string, yours: readonly Splice[], theirs: readonly Splice[], touching: boolean): Region[] {
  const groups: { start: number; end: number; yours: Splice[]; theirs: Splice[] }[] = [];
  const sided = [
    ...yours.map((splice) => ({ splice, side: "yours" as const })),
    ...theirs.map((splice) => ({ splice, side: "theirs" as const })),
  ].sort((a, b) => a.splice.start - b.splice.start || a.splice.end - b.splice.end);
  for (const { splice, side } of sided) {
    const { start, end } = splice;
    let group = groups.at(-1);
    if (!group || !(start < group.end || (start === group.end && (touching || group.start === end)))) {
      group = { start, end, yours: [], theirs: [] };
      groups.push(group);
    }
    group.end = Math.max(group.end, end);
    group[side].push(splice);
  }
  return groups.map(({ start, end, yours, theirs }) => ({
    start,
    hunks: theirs,
    base: base.slice(start, end),
    yours: spliced(base, yours, start, end),
    theirs: spliced(base, theirs, start, end),
  }));
}

/**
 * The base for a merge: the user's text without their own edits. That is one of the run's texts, plus any hunks that
 * the user accepted from the others. The first of `known` is the original prompt.
 */
export function baseOf(text: string, known: readonly string[], tokenizer: WordTokenizer): string {
  if (known.includes(text)) return text;
  const [original = "", ...others] = known;
  const offeredBy = (other: string): Splice[] =>
    hunksOf(original, other, tokenizer).flatMap((hunk) => inLines(original, hunk));
  if (others.some((other) => hunksTaken(original, offeredBy(other), text))) return text;

  const words = tokenizer.words(text);
  const [nearest = original] = known
    .map((each) => ({ each, like: similarity(words, tokenizer.words(each)) }))
    .sort((a, b) => b.like - a.like)
    .map(({ each }) => each);
  const offered = new Set(
    known.flatMap((each) => hunksOf(nearest, each, tokenizer)).map((hunk) => JSON.stringify(hunk)),
  );
  return spliced(
    nearest,
    hunksOf(nearest, text, tokenizer).filter((hunk) => offered.has(JSON.stringify(hunk))),
  );
}
