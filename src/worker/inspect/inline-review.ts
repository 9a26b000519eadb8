import type { Change } from "../../prompts/edits";
import { baseOf } from "../../prompts/merge";
import { accepting, type Pending, pendingIn } from "../../prompts/pending";
import { sourceMapOf } from "../../prompts/source-map";
import { type Splice, spliced } from "../../prompts/splice";
import { type Lexicon, lexiconOf, wordEdits } from "../../prompts/words";
import { stepsBehind } from "../../runs/changes";
import type { HunkId, OpenFile, ReviewedPart, SheetEdit, ShownPart } from "../protocol";
import { addEdit } from "./plan-apply";
import { locatorFor, skipProblem } from "./parsed-file";

/** With more edits than this a sentence is easier to read struck out and written anew. */
const MOST_MARKS = 3;

/** The text that each change is reviewed against. */
export async function basesOf(changes: readonly Change[], files: readonly OpenFile[]): Promise<string[]> {
  const locate = locatorFor(files);
  return Promise.all(
    changes.map(async ({ place, replaces }) => {
      const { slot } = await locate(place);
      return baseOf(slot.text, replaces, lexiconOf(slot));
    }),
  );
}

/** What is left to decide in each part, or `undefined` for one that cannot be found just now, as in mid-typing. */
export async function showParts(
  parts: readonly ReviewedPart[],
  files: readonly OpenFile[],
): Promise<(ShownPart | undefined)[]> {
  const locate = locatorFor(files);
  const show = async (part: ReviewedPart, index: number): Promise<ShownPart> => {
    const { slot, sheet } = await locate(part.place);
    const [lexicon, { toSource }] = [lexiconOf(slot), sourceMapOf(slot, sheet.text)];
    const hunks = pendingIn(slot.text, part, lexicon).map((pending) => ({
      part: index,
      ids: pending.ids,
      group: pending.group,
      clashes: pending.merged === undefined,
      before: pending.yours,
      after: pending.merged ?? pending.theirs,
      marks: marksOf(pending, lexicon).map(({ start, end, insert }) => ({
        ...toSource({ start: pending.start + start, end: pending.start + end }),
        removed: pending.yours.slice(start, end),
        insert,
      })),
      reasons: stepsBehind(pending, part.lineage, lexicon).map(({ id, reason }) => ({ id, reason })),
    }));
    return { uri: sheet.uri, start: slot.start, text: slot.text, hunks };
  };
  return Promise.all(parts.map((part, index) => show(part, index).catch(skipProblem)));
}

function marksOf({ yours, theirs, merged = theirs }: Pending, lexicon: Lexicon): Splice[] {
  const edits = wordEdits(yours, merged, lexicon);
  if (edits.length <= MOST_MARKS) return edits;
  const [start, end] = [edits[0]?.start ?? 0, edits.at(-1)?.end ?? 0];
  return [{ start, end, insert: spliced(yours, edits, start, end) }];
}

export async function planAccept(
  parts: readonly ReviewedPart[],
  files: readonly OpenFile[],
  chosen: readonly HunkId[],
): Promise<SheetEdit[]> {
  const locate = locatorFor(files);
  const edits: SheetEdit[] = [];
  for (const [index, part] of parts.entries()) {
    const ids = chosen.flatMap((hunk) => (hunk.part === index ? hunk.group : []));
    if (ids.length === 0) continue;
    const located = await locate(part.place);
    addEdit(edits, part.place.file, located, accepting(located.slot.text, part, ids, lexiconOf(located.slot)));
  }
  return edits;
}
