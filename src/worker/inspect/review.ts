import { lineAt } from "../../base/files/text-file";
import { Problem, unlessBroken } from "../../base/problem";
import type { Span } from "../../prompts/literals/literal";
import type { Place } from "../../prompts/place";
import { type Splice, spliced } from "../../prompts/splice";
import type { Change } from "../../prompts/write-back/edits";
import { type MarkedChange, markChanges, spliceBetween } from "../../prompts/write-back/marks";
import { baseOf } from "../../prompts/write-back/merge";
import { groupsOf, type Pending, rebased } from "../../prompts/write-back/pending";
import { wordTokenizerOf } from "../../prompts/write-back/words";
import { type ChangeReason, explainedChanges, type LineageStep } from "../../runs/reasons";
import type { DocumentEdit, EditorDocument, OpenFile } from "./open-file";
import { locatorFor } from "./parsed-file";
import { addEdit } from "./plan-apply";

/** The steps of an inline review that need a file to be parsed. The extension host keeps the review's state. */

export interface ReviewedPart {
  place: Place;
  pending: Pending<ChangeReason>;
}

export interface ShownChange extends MarkedChange {
  /** The index of the reviewed part, and that of the change in it. */
  part: number;
  index: number;
  /** The indexes of the part's changes that are decided together with this one, its own included. */
  group: number[];
  clashes: boolean;
  reasons: ChangeReason[];
}

export interface ReviewLayout {
  parts: ReviewedPart[];
  /** The documents that have changes left, each with its changes in order. */
  documents: (EditorDocument & { file: string; changes: ShownChange[] })[];
}

export async function startReview(
  changes: readonly (Change & { lineage: LineageStep[] })[],
  files: readonly OpenFile[],
): Promise<ReviewedPart[]> {
  const locate = locatorFor(files);
  return Promise.all(
    changes.map(async ({ place, replaces, lineage }) => {
      const { slot } = await locate(place);
      const tokenizer = wordTokenizerOf(slot);
      return { place, pending: explainedChanges(baseOf(slot.text, replaces, tokenizer), lineage, tokenizer) };
    }),
  );
}

/** Moves the changes onto the files as they are now, and says how each one shows there. */
export async function layOutReview(parts: readonly ReviewedPart[], files: readonly OpenFile[]): Promise<ReviewLayout> {
  const locate = locatorFor(files);
  const layout: ReviewLayout = { parts: [], documents: [] };
  for (const [part, { place, pending: earlier }] of parts.entries()) {
    const { slot, document } = await locate(place);
    const tokenizer = wordTokenizerOf(slot);
    const pending = rebased(earlier, slot.text, tokenizer);
    const groups = groupsOf(pending, tokenizer);
    const changes = markChanges(document.text, slot, pending.changes).map((marked, index) => {
      const { clashes = false, reasons = [] } = pending.changes[index] ?? {};
      return { ...marked, part, index, group: groups[index] ?? [], clashes, reasons };
    });
    layout.parts.push({ place, pending });
    const shown = layout.documents.find(({ uri }) => uri === document.uri);
    if (shown) shown.changes = [...shown.changes, ...changes].sort((a, b) => startOf(a) - startOf(b));
    else if (changes.length > 0) layout.documents.push({ ...document, file: place.file, changes });
  }
  return layout;
}

function startOf({ marks }: ShownChange): number {
  return marks[0]?.start ?? 0;
}

/** Reads back the changes whose marks the user has edited. `files` must be those that the marks were made for. */
export async function takeEdits(
  parts: ReviewedPart[],
  files: readonly OpenFile[],
  edited: readonly ShownChange[],
): Promise<ReviewedPart[]> {
  const locate = locatorFor(files);
  for (const { part, index, marks, isSource } of edited) {
    const { place, pending } = parts[part] ?? {};
    const change = pending?.changes[index];
    if (!place || !pending || !change) continue;
    if (!isSource) {
      change.insert = marks[0]?.insert.replaceAll("\r\n", "\n") ?? "";
      continue;
    }
    const located = await locate(place);
    const reread = await readWith(marks, located.document, place, files);
    const splice = reread === undefined ? undefined : spliceBetween(pending.text, reread, change);
    const [before, after] = [pending.changes[index - 1], pending.changes[index + 1]];
    if (!splice || splice.start < (before?.end ?? 0) || splice.end > (after?.start ?? pending.text.length))
      throw new Problem(
        "Your edit of the added text breaks the string that holds the prompt, so nothing was written. Check its quotes, braces and indentation.",
        { file: place.file, line: lineAt(located.document.text, marks[0]?.start ?? 0) },
      );
    Object.assign(change, splice);
  }
  return parts;
}

/** The prompt's text once `marks` are written, or `undefined` if they would also change what lies around it. */
async function readWith(
  marks: readonly Splice[],
  document: EditorDocument,
  place: Place,
  files: readonly OpenFile[],
): Promise<string | undefined> {
  const text = spliced(document.text, marks);
  const edited = files.map((open) => ({
    ...open,
    sheets: open.sheets.map((sheet) => (sheet.uri === document.uri ? { ...sheet, text } : sheet)),
  }));
  const [before, after] = await Promise.all([locatorFor(files)(place), locatorFor(edited)(place).catch(unlessBroken)]);
  const outside = (source: string, { start, end }: Span): string =>
    (source.slice(0, start) + source.slice(end)).replace(/\s/g, "");
  return after && outside(text, after.slot) === outside(document.text, before.slot) ? after.slot.text : undefined;
}

/** The edits that give each part the text that its review has reached. */
export async function planReviewed(
  parts: readonly ReviewedPart[],
  files: readonly OpenFile[],
): Promise<DocumentEdit[]> {
  const locate = locatorFor(files);
  const edits: DocumentEdit[] = [];
  for (const { place, pending } of parts) addEdit(edits, place.file, await locate(place), pending.text);
  return edits;
}
