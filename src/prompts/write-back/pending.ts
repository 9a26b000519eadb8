import { tally } from "../../base/lists";
import { type Splice, spliced } from "../splice";
import { miscounting, passagesOf } from "./merge";
import type { WordTokenizer } from "./words";

/** The state of a review of one part: the user's text, and the changes to it that are not decided yet. */
export interface Pending<Reason> {
  text: string;
  /** In the order of the text. */
  changes: PendingChange<Reason>[];
}

export interface PendingChange<Reason> extends Splice {
  /** It would replace words that the user changed too. */
  clashes: boolean;
  reasons: Reason[];
}

/** Moves the changes onto a text that the user has edited. A change that the text has already is left out. */
export function rebased<Reason>(pending: Pending<Reason>, text: string, tokenizer: WordTokenizer): Pending<Reason> {
  if (text === pending.text) return pending;
  const passages = passagesOf(pending.text, text, pending.changes, tokenizer);
  const versions = { base: pending.text, yours: text, theirs: spliced(pending.text, pending.changes) };
  const unsafe = miscounting(versions, passages, tokenizer) ?? [];
  const changes = passages.flatMap((passage): PendingChange<Reason>[] => {
    const { start, base, yours, theirs, merged } = passage;
    const own = pending.changes.filter((change) => passage.hunks.includes(change));
    const clashes = merged === undefined || unsafe.includes(passage) || own.some((change) => change.clashes);
    if (merged === yours) return [];
    if (yours === base) return own.map((change) => ({ ...shifted(change, start - (own[0]?.start ?? 0)), clashes }));
    const reasons = [...new Set(own.flatMap((change) => change.reasons))];
    return [{ start, end: start + yours.length, insert: merged ?? theirs, clashes, reasons }];
  });
  return { text, changes };
}

function shifted<T extends Splice>(change: T, by: number): T {
  return { ...change, start: change.start + by, end: change.end + by };
}

/**
 * For each change, the indexes of all that must be decided with it, its own included. One change may take a variable
 * out and another put it back, so that neither can stand alone.
 */
export function groupsOf({ text, changes }: Pending<unknown>, tokenizer: WordTokenizer): number[][] {
  // Braces that are new, as in examples of JSON, stand alone however many changes have them.
  const moved = changes.map(({ start, end, insert }) =>
    movedBetween(text.slice(start, end), insert, tokenizer).filter((name) => name === "logic" || text.includes(name)),
  );
  return changes.map((_, index) => {
    const group = new Set([index]);
    for (const member of group)
      for (const [other, names] of moved.entries())
        if (names.some((name) => moved[member]?.includes(name))) group.add(other);
    return [...group].sort((a, b) => a - b);
  });
}

/** The variables that a passage gains or loses. Template logic comes in pairs, so all of it counts as one. */
function movedBetween(old: string, fresh: string, tokenizer: WordTokenizer): string[] {
  const [before, after] = [tally(tokenizer.variables(old)), tally(tokenizer.variables(fresh))];
  return [...before.keys(), ...after.keys()]
    .filter((token) => before.get(token) !== after.get(token))
    .map((token) => (/^\{%|^\{\{\s*[#/^]/.test(token) ? "logic" : token));
}

export type Decision = "accepted" | "rejected";

/** Takes the changes at `indexes` out of the review, and into the text if they are accepted. */
export function decided<Reason>(
  { text, changes }: Pending<Reason>,
  indexes: readonly number[],
  decision: Decision,
): Pending<Reason> {
  const taken = decision === "accepted" ? changes.filter((_, at) => indexes.includes(at)) : [];
  let shift = 0;
  const left = changes.flatMap((change, at) => {
    if (taken.includes(change)) shift += change.insert.length - (change.end - change.start);
    return indexes.includes(at) ? [] : [shifted(change, shift)];
  });
  return { text: spliced(text, taken), changes: left };
}
