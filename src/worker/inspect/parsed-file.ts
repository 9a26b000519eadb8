import { lineAt } from "../../base/files/text-file";
import { type Location, Problem, suggest } from "../../base/problem";
import { findAll } from "../../prompts/find";
import { findInCells } from "../../prompts/finders";
import type { Found } from "../../prompts/found";
import { expand, foundAt, type Place } from "../../prompts/place";
import type { EditorDocument, OpenFile } from "./open-file";

/** A text that was found, with the document that its slot's offsets are in. */
export interface LocatedText extends Found {
  document: EditorDocument;
}

/** A file as the editor has it, with every text that was found in it. */
export interface ParsedFile {
  open: OpenFile;
  found: LocatedText[];
}

export async function parseFile(open: OpenFile): Promise<ParsedFile> {
  const { file, notebook } = open;
  const texts = open.sheets.map(({ text }) => text);
  const found = notebook
    ? await findInCells(file, texts)
    : (await findAll(file, texts.join(""))).map((each) => ({ ...each, cell: 0 }));
  return {
    open,
    found: found.flatMap((each) =>
      open.sheets.slice(each.cell, each.cell + 1).map((document) => ({ ...each, document })),
    ),
  };
}

export async function locateIn({ open, found }: ParsedFile, place: Place): Promise<LocatedText> {
  const named = place.anchor ? undefined : found.find(({ name }) => name === place.name);
  if (named) return named;
  const [document] = open.sheets;
  if (document && !open.notebook) return { ...(await foundAt(place, document.text)), document };
  const names = found.map(({ name }) => name);
  throw new Problem(`No cell has a string named "${place.name}". ${suggest(place.name ?? "", names)}`, place);
}

/** The texts that a suite's place stands for: one text, or the messages of a conversation. */
export async function locateAllIn(parsedFile: ParsedFile, place: Place): Promise<LocatedText[]> {
  const { open, found } = parsedFile;
  const messages = found.filter(({ conversation }) => place.name !== undefined && conversation?.name === place.name);
  if (open.notebook) return messages.length > 0 ? messages : [await locateIn(parsedFile, place)];
  const parts = await expand(place, open.sheets[0]?.text ?? "");
  return Promise.all(parts.map(([, part]) => locateIn(parsedFile, part)));
}

/** Finds places in any of several files, each of which is parsed when it is first needed. */
export function locatorFor(files: readonly OpenFile[]): (place: Place) => Promise<LocatedText> {
  const parsedFiles = new Map<string, Promise<ParsedFile>>();
  return async (place) => {
    const open = files.find(({ file }) => file === place.file);
    if (!open) throw new Error(`${place.file} was not sent to the worker.`);
    // A verbatim selection needs no parsing, and its file may be in a language that cannot be parsed here.
    if (place.anchor?.verbatim) return locateIn({ open, found: [] }, place);
    const parsedFile = parsedFiles.get(open.file) ?? parseFile(open);
    parsedFiles.set(open.file, parsedFile);
    return locateIn(await parsedFile, place);
  };
}

export function locationOf({ file }: Place, { document, slot }: LocatedText): Location {
  return { file, line: lineAt(document.text, slot.start) };
}

export function isSame(one: LocatedText, other: LocatedText): boolean {
  return one.document === other.document && one.slot.start === other.slot.start && one.slot.end === other.slot.end;
}
