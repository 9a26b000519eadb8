import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { putTogether } from "../../../../jobs/few-shot/layout";
import type { Part } from "../../../../prompts/part";
import { type Splice, spliced } from "../../../../prompts/splice";
import { conform } from "../../../../prompts/write-back/conform";
import { layoutOf, type Move, type MoveContext, type MoveResult, NO_PROPOSAL } from "./move";
import { changesIn } from "./passages";

/** Merges the parent with the best other member of the pool that has a change which the parent lacks. */
export const merge: Move = {
  name: "merge",
  reflects: false,
  propose(context) {
    const { pool, parent } = context;
    const isNew = ({ texts }: Pick<Candidate, "texts">): boolean =>
      !pool.members.some(({ candidate }) =>
        context.search.parts.every(({ name }) => candidate.texts[name] === texts[name]),
      );
    const proposals = pool.members
      .filter((member) => member.candidate !== parent && pool.gainOver(pool.original, member) > 0)
      .sort((a, b) => pool.gainOver(a, b))
      .map(({ candidate }) => joined(context, candidate));
    return proposals.find((proposal) => proposal.kind === "child" && isNew(proposal)) ?? NO_PROPOSAL;
  },
};

/** Merges the parent with a given candidate. */
export function mergeWith(other: Candidate): Move {
  return { name: "merge", reflects: false, propose: (context) => joined(context, other) };
}

/**
 * A three-way merge by sentence, from the nearest common ancestor. Where both changed the same words, or both changed
 * the examples, the parent wins. `takes` is asked for each of the other's changes, and may skip it.
 */
export function joined({ search, parent }: MoveContext, other: Candidate, takes = (): boolean => true): MoveResult {
  const ancestor = ancestryOf(parent).find((each) => ancestryOf(other).includes(each)) ?? search.original;
  const texts = { ...parent.texts };
  for (const part of search.parts) {
    const [base, ours, theirs] = [layoutOf(ancestor, part), layoutOf(parent, part), layoutOf(other, part)];
    const instruction = mergeTexts(base.instruction, ours.instruction, theirs.instruction, part, takes);
    const examples = `${ours.examples}` === `${base.examples}` ? theirs.examples : ours.examples;
    if (instruction.trim() === ours.instruction.trim() && `${examples}` === `${ours.examples}`) continue;
    const merged = conform(putTogether({ instruction, examples }, part), part);
    if ("fault" in merged) return NO_PROPOSAL;
    texts[part.name] = merged.text;
  }
  return { kind: "child", texts, otherParent: other, reason: `Joins #${parent.id} and #${other.id}`, screenOn: [] };
}

function ancestryOf(candidate: Candidate): Candidate[] {
  return [candidate, ...(candidate.parent ? ancestryOf(candidate.parent) : [])];
}

function mergeTexts(base: string, ours: string, theirs: string, part: Part, takes: () => boolean): string {
  const own = changesIn(base.trim(), ours.trim(), part);
  // Two pure insertions at the same place are both kept. In any other conflict, the parent's change wins.
  const onlyAdds = ({ start, end }: Splice): boolean => base.trim().slice(start, end).trim() === "";
  const taken = changesIn(base.trim(), theirs.trim(), part).flatMap((change): Splice[] => {
    const met = own.filter(({ start, end }) => (start < change.end && change.start < end) || start === change.start);
    const added = change.insert.trim();
    if ((added !== "" && ours.includes(added)) || !takes()) return [];
    const [first] = met;
    if (!first) return [change];
    if (added === "" || !onlyAdds(change) || !met.every(onlyAdds)) return [];
    const gap = change.insert.includes("\n") || first.insert.includes("\n") ? "\n" : " ";
    const tail = first.insert.slice(first.insert.trimEnd().length);
    first.insert = first.insert.trimEnd() + gap + added + tail;
    return [];
  });
  return spliced(
    base.trim(),
    [...own, ...taken].sort((a, b) => a.start - b.start || a.end - b.end),
  );
}
