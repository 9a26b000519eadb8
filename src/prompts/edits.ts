import { groupBy } from "../base/lists";
import { Problem } from "../base/problem";
import { lineAt } from "../base/text-file";
import { locate, type Place } from "./place";

/** A text that is to go into a place. */
export interface Change {
  place: Place;
  text: string;
  /** The texts that may be overwritten. Anything else there is the user's own work since the run. */
  replaces: readonly string[];
}

export interface Splice {
  start: number;
  end: number;
  insert: string;
}

export interface FileEdit {
  file: string;
  source: string;
  /** In the order of the file, and none for a file that already holds its texts. */
  splices: Splice[];
}

/** The prompt was edited after the run measured it. */
export class Conflict extends Problem {}

/** Works out every edit before any is made, so that several parts are written together or not at all. */
export async function planEdits(
  changes: readonly Change[],
  read: (file: string) => Promise<string>,
  { overwrite = false }: { overwrite?: boolean } = {},
): Promise<FileEdit[]> {
  const edits: FileEdit[] = [];
  for (const [file, inFile] of groupBy(changes, ({ place }) => place.file)) {
    const source = await read(file);
    const splices: Splice[] = [];
    for (const { place, text, replaces } of inFile) {
      const slot = await locate(place, source);
      if (slot.text === text) continue;
      if (!overwrite && !replaces.includes(slot.text)) {
        throw new Conflict("The prompt was edited after this run began, so nothing was written.", {
          file,
          line: lineAt(source, slot.start),
        });
      }
      splices.push({ start: slot.start, end: slot.end, insert: slot.spell(text) });
    }
    edits.push({ file, source, splices: splices.sort((a, b) => a.start - b.start) });
  }
  return edits;
}

export function editedText({ source, splices }: FileEdit): string {
  return splices.reduceRight((text, { start, end, insert }) => text.slice(0, start) + insert + text.slice(end), source);
}
