import { lineAt } from "../../base/files/text-file";
import { groupBy } from "../../base/lists";
import { type Location, Problem } from "../../base/problem";
import { locate, type Place } from "../place";
import type { Slot } from "../slot";
import { type Splice, spliced } from "../splice";
import { baseOf, merge, type Versions } from "./merge";
import { wordTokenizerOf } from "./words";

/** A text to write to a place. */
export interface Change {
  place: Place;
  text: string;
  /**
   * The run's texts for this place, the original first. They may be overwritten. Anything else there is the user's
   * edit.
   */
  replaces: readonly string[];
}

export interface FileEdit {
  file: string;
  source: string;
  /** In the order of the file. Empty if the file already holds the new texts. */
  splices: Splice[];
  /** The user's edits since the run were merged in, so the file gets a text that was never scored. */
  merged: boolean;
}

const QUOTED_CLASHES = 2;
const QUOTED_CHARACTERS = 70;

/** Since the run, the user has edited words that the candidate also changes. */
export class Conflict extends Problem {
  constructor(
    readonly clashes: readonly Versions[],
    location: Location,
  ) {
    const quoted = clashes
      .slice(0, QUOTED_CLASHES)
      .map(({ yours, theirs }) => `you have ${quote(yours, theirs)} where the candidate has ${quote(theirs, yours)}`);
    const more = clashes.length > QUOTED_CLASHES ? [`and ${clashes.length - QUOTED_CLASHES} more`] : [];
    super(
      `The prompt was edited after this run began, and the edit clashes with the candidate: ${[...quoted, ...more].join("; ")}. Nothing was written.`,
      location,
    );
  }
}

/** Quotes a short excerpt of `passage`, from a little before its first difference from `other`. */
function quote(passage: string, other: string): string {
  const [own, others] = [[...passage.trim()], [...other.trim()]];
  if (own.length === 0) return "nothing";
  const parting = own.findIndex((character, at) => character !== others[at]);
  const start = Math.max(0, Math.min(parting - QUOTED_CHARACTERS / 2, own.length - QUOTED_CHARACTERS));
  const end = start + QUOTED_CHARACTERS;
  return JSON.stringify(`${start > 0 ? "…" : ""}${own.slice(start, end).join("")}${end < own.length ? "…" : ""}`);
}

/** Works out every edit before any is made, so that several parts are written together or not at all. */
export async function planEdits(
  changes: readonly Change[],
  read: (file: string) => Promise<string>,
  { overwrite = false }: { overwrite?: boolean } = {},
): Promise<FileEdit[]> {
  const edits: FileEdit[] = [];
  for (const [file, inFile] of groupBy(changes, ({ place }) => place.file)) {
    const edit: FileEdit = { file, source: await read(file), splices: [], merged: false };
    for (const change of inFile) {
      const slot = await locate(change.place, edit.source);
      const text = overwrite ? change.text : mergedText(change, slot, { file, line: lineAt(edit.source, slot.start) });
      edit.splices.push(...splicesFor(slot, text));
      edit.merged ||= text !== change.text;
    }
    edit.splices.sort((a, b) => a.start - b.start);
    edits.push(edit);
  }
  return edits;
}

/** Merges a change's text with the edits that the user has made in its slot since the run. May throw a `Conflict`. */
export function mergedText({ text, replaces }: Change, slot: Slot, location: Location): string {
  if (slot.text === text) return text;
  const tokenizer = wordTokenizerOf(slot);
  const base = baseOf(slot.text, replaces, tokenizer);
  if (base === slot.text) return text;
  const merged = merge({ base, yours: slot.text, theirs: text }, tokenizer);
  if ("clashes" in merged) throw new Conflict(merged.clashes, location);
  return merged.text;
}

export function splicesFor(slot: Slot, text: string): Splice[] {
  return text === slot.text ? [] : [{ start: slot.start, end: slot.end, insert: slot.spell(text) }];
}

export function editedText({ source, splices }: Pick<FileEdit, "source" | "splices">): string {
  return spliced(source, splices);
}
