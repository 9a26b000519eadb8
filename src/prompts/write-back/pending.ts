import { tally } from "../../base/lists";
import { Problem } from "../../base/problem";
import { spliced } from "../splice";
import { hunksOf } from "./hunks";
import { miscountedVariables, type Passage, passagesOf, withPassages } from "./merge";
import type { WordTokenizer } from "./words";

/**
 * The state of a review of one part. It stores no offsets: the hunks left to decide are computed from the current text.
 */
export interface Decisions {
  /** The text that the candidate is compared with. A hunk's id is its index among the hunks of this text. */
  base: string;
  candidate: string;
  accepted: readonly number[];
  rejected: readonly number[];
}

/** A passage with hunks that the user has neither accepted nor rejected. */
export interface Pending extends Passage {
  ids: number[];
  /** The ids of all the hunks that must be accepted or rejected together with `ids`, those included. */
  group: number[];
}

export function pendingIn(text: string, decisions: Decisions, tokenizer: WordTokenizer): Pending[] {
  const { base, candidate, accepted, rejected } = decisions;
  const hunks = hunksOf(base, candidate, tokenizer);
  const open = passagesOf(base, text, hunks, tokenizer)
    .map((passage) => ({ ...passage, ids: passage.hunks.map((hunk) => hunks.indexOf(hunk)) }))
    .filter(({ ids, merged, yours, base: was }) => {
      if (merged === yours || ids.every((id) => rejected.includes(id))) return false;
      // A hunk that the user accepted and then edited stays decided, unless they restore the old words.
      return merged !== undefined || yours === was || !ids.every((id) => accepted.includes(id));
    });

  // One hunk may take a variable out and another put it back, so that neither can stand alone.
  const moved = new Map(open.map((passage) => [passage, movedIn(passage, tokenizer)]));
  return open.map((passage) => {
    const group = new Set([passage]);
    for (const member of group) {
      for (const other of open)
        if (moved.get(other)?.some((name) => moved.get(member)?.includes(name))) group.add(other);
    }
    return { ...passage, group: [...group].flatMap(({ ids }) => ids).sort((a, b) => a - b) };
  });
}

/** The variables that a passage gains or loses. Template logic comes in pairs, so all of it counts as one. */
function movedIn({ base, theirs }: Passage, tokenizer: WordTokenizer): string[] {
  const [before, after] = [tally(tokenizer.variables(base)), tally(tokenizer.variables(theirs))];
  return [...before.keys(), ...after.keys()]
    .filter((token) => before.get(token) !== after.get(token))
    .map((token) => (/^\{%|^\{\{\s*[#/^]/.test(token) ? "logic" : token));
}

/** Applies the pending hunks with these ids to `text`, and the hunks that are grouped with them. */
export function accepting(
  text: string,
  decisions: Decisions,
  ids: readonly number[],
  tokenizer: WordTokenizer,
): string {
  const taken = pendingIn(text, decisions, tokenizer).filter(({ group }) => group.some((id) => ids.includes(id)));
  const result = withPassages(text, taken);
  const theirs = spliced(
    decisions.base,
    taken.flatMap(({ hunks }) => hunks),
  );
  const miscounted = miscountedVariables({ base: decisions.base, yours: text, theirs }, result, tokenizer);
  if (miscounted.length === 0) return result;
  throw new Problem(
    `You and the candidate both changed where ${miscounted.join(" and ")} stands, so nothing was written. Reject this change, or undo your edit first.`,
  );
}
