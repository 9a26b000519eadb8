import { unlessBroken } from "../../base/problem";
import type { Place } from "../../prompts/place";
import { sourceMapOf } from "../../prompts/source-map";
import { type Splice, spliced } from "../../prompts/splice";
import type { Change } from "../../prompts/write-back/edits";
import { baseOf } from "../../prompts/write-back/merge";
import { accepting, type Decisions, type Pending, pendingIn } from "../../prompts/write-back/pending";
import { type WordTokenizer, wordEdits, wordTokenizerOf } from "../../prompts/write-back/words";
import { type LineageStep, stepsBehind } from "../../runs/changes";
import type { DocumentEdit, OpenFile } from "./open-file";
import { locatorFor } from "./parsed-file";
import { addEdit } from "./plan-apply";

/** A part under review, with the user's decisions so far and the candidates that led to its text. */
export type ReviewedPart = Decisions & { place: Place; lineage: LineageStep[] };

export interface HunkId {
  /** The index of the reviewed part. */
  part: number;
  /** The changes that must be decided together. */
  group: number[];
}

export interface ShownHunk extends HunkId {
  ids: number[];
  /** The user changed the same words. */
  clashes: boolean;
  before: string;
  after: string;
  /** What is removed and inserted, at offsets in the document. */
  marks: (Splice & { removed: string })[];
  reasons: Omit<LineageStep, "text">[];
}

export interface ShownPart {
  uri: string;
  start: number;
  text: string;
  hunks: ShownHunk[];
}

/** With more edits than this, a sentence is easier to read struck out and written again. */
const MOST_MARKS = 3;

/** The text that each change is reviewed against. */
export async function baseTexts(changes: readonly Change[], files: readonly OpenFile[]): Promise<string[]> {
  const locate = locatorFor(files);
  return Promise.all(
    changes.map(async ({ place, replaces }) => {
      const { slot } = await locate(place);
      return baseOf(slot.text, replaces, wordTokenizerOf(slot));
    }),
  );
}

/** What is left to decide in each part, or `undefined` for a part that cannot be found, as while the user types. */
export async function pendingHunks(
  parts: readonly ReviewedPart[],
  files: readonly OpenFile[],
): Promise<(ShownPart | undefined)[]> {
  const locate = locatorFor(files);
  const show = async (part: ReviewedPart, index: number): Promise<ShownPart> => {
    const { slot, document } = await locate(part.place);
    const [tokenizer, { toSource }] = [wordTokenizerOf(slot), sourceMapOf(slot, document.text)];
    const hunks = pendingIn(slot.text, part, tokenizer).map((pending) => ({
      part: index,
      ids: pending.ids,
      group: pending.group,
      clashes: pending.merged === undefined,
      before: pending.yours,
      after: pending.merged ?? pending.theirs,
      marks: marksOf(pending, tokenizer).map(({ start, end, insert }) => ({
        ...toSource({ start: pending.start + start, end: pending.start + end }),
        removed: pending.yours.slice(start, end),
        insert,
      })),
      reasons: stepsBehind(pending, part.lineage, tokenizer).map(({ id, reason }) => ({ id, reason })),
    }));
    return { uri: document.uri, start: slot.start, text: slot.text, hunks };
  };
  return Promise.all(parts.map((part, index) => show(part, index).catch(unlessBroken)));
}

function marksOf({ yours, theirs, merged = theirs }: Pending, tokenizer: WordTokenizer): Splice[] {
  const edits = wordEdits(yours, merged, tokenizer);
  if (edits.length <= MOST_MARKS) return edits;
  const [start, end] = [edits[0]?.start ?? 0, edits.at(-1)?.end ?? 0];
  return [{ start, end, insert: spliced(yours, edits, start, end) }];
}

export async function planAccept(
  parts: readonly ReviewedPart[],
  files: readonly OpenFile[],
  chosen: readonly HunkId[],
): Promise<DocumentEdit[]> {
  const locate = locatorFor(files);
  const edits: DocumentEdit[] = [];
  for (const [index, part] of parts.entries()) {
    const ids = chosen.flatMap((hunk) => (hunk.part === index ? hunk.group : []));
    if (ids.length === 0) continue;
    const located = await locate(part.place);
    addEdit(edits, part.place.file, located, accepting(located.slot.text, part, ids, wordTokenizerOf(located.slot)));
  }
  return edits;
}
