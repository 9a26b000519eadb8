import { type Change, Conflict, mergedText, splicesFor } from "../../prompts/write-back/edits";
import type { Versions } from "../../prompts/write-back/merge";
import type { DocumentEdit, OpenFile } from "./open-file";
import { type LocatedText, locationOf, locatorFor } from "./parsed-file";

export interface ApplyPlan {
  edits: DocumentEdit[];
  /** The edits keep changes that the user made since the run, so the resulting text has no score yet. */
  merged: boolean;
  /** Where the user and the candidate changed the same words. In those prompts the edits replace the user's text. */
  clashes: Versions[];
}

/** Like `planEdits`, for files as the editor has them. A part with a conflict gets the candidate's text. */
export async function planApply(
  changes: readonly Change[],
  files: readonly OpenFile[],
  { overwrite = false }: { overwrite?: boolean } = {},
): Promise<ApplyPlan> {
  const locate = locatorFor(files);
  const planned: ApplyPlan = { edits: [], merged: false, clashes: [] };
  for (const change of changes) {
    const located = await locate(change.place);
    let { text } = change;
    try {
      if (!overwrite) text = mergedText(change, located.slot, locationOf(change.place, located));
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      planned.clashes.push(...error.clashes.map(({ base, yours, theirs }) => ({ base, yours, theirs })));
    }
    planned.merged ||= text !== change.text;
    addEdit(planned.edits, change.place.file, located, text);
  }
  return planned;
}

/** Adds the splices that write `text` to `edits`, which holds one edit for each document. */
export function addEdit(edits: DocumentEdit[], file: string, { document, slot }: LocatedText, text: string): void {
  const splices = splicesFor(slot, text);
  const edit = edits.find(({ uri }) => uri === document.uri);
  if (edit) edit.splices = [...edit.splices, ...splices].sort((a, b) => a.start - b.start);
  else if (splices.length > 0) edits.push({ file, uri: document.uri, source: document.text, splices });
}
