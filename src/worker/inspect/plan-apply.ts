import { type Change, Conflict, mergedText, splicesFor } from "../../prompts/edits";
import type { OpenFile, Plan, SheetEdit } from "../protocol";
import { type Located, locationOf, locatorFor } from "./parsed-file";

/** As `planEdits`, for files as the editor has them. A part with a conflict is planned as the candidate has it. */
export async function plan(changes: readonly Change[], files: readonly OpenFile[]): Promise<Plan> {
  const locate = locatorFor(files);
  const planned: Plan = { edits: [], merged: false, clashes: [] };
  for (const change of changes) {
    const located = await locate(change.place);
    let { text } = change;
    try {
      text = mergedText(change, located.slot, locationOf(change.place, located));
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      planned.clashes.push(...error.clashes.map(({ base, yours, theirs }) => ({ base, yours, theirs })));
    }
    planned.merged ||= text !== change.text;
    addEdit(planned.edits, change.place.file, located, text);
  }
  return planned;
}

/** Adds the writing of a text to the edit of its document. */
export function addEdit(edits: SheetEdit[], file: string, { sheet, slot }: Located, text: string): void {
  const splices = splicesFor(slot, text);
  const edit = edits.find(({ uri }) => uri === sheet.uri);
  if (edit) edit.splices = [...edit.splices, ...splices].sort((a, b) => a.start - b.start);
  else if (splices.length > 0) edits.push({ file, uri: sheet.uri, source: sheet.text, splices });
}
