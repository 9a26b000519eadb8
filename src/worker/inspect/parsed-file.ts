import { type Location, Problem, suggest } from "../../base/problem";
import { lineAt } from "../../base/text-file";
import { findAll } from "../../prompts/find";
import { findInCells } from "../../prompts/finders";
import type { Found } from "../../prompts/found";
import { expand, foundAt, type Place } from "../../prompts/place";
import type { OpenFile, Sheet } from "../protocol";

/** A text that was found, with the document that its slot's offsets are in. */
export interface Located extends Found {
  sheet: Sheet;
}

/** A file as the editor has it, parsed once for all that is asked of it. */
export interface Reading {
  open: OpenFile;
  found: Located[];
}

export async function read(open: OpenFile): Promise<Reading> {
  const { file, notebook, sheets } = open;
  const texts = sheets.map(({ text }) => text);
  const found = notebook
    ? await findInCells(file, texts)
    : (await findAll(file, texts.join(""))).map((each) => ({ ...each, cell: 0 }));
  return {
    open,
    found: found.flatMap((each) => sheets.slice(each.cell, each.cell + 1).map((sheet) => ({ ...each, sheet }))),
  };
}

export async function locateIn({ open, found }: Reading, place: Place): Promise<Located> {
  const named = place.anchor ? undefined : found.find(({ name }) => name === place.name);
  if (named) return named;
  const [sheet] = open.sheets;
  if (sheet && !open.notebook) return { ...(await foundAt(place, sheet.text)), sheet };
  const names = found.map(({ name }) => name);
  throw new Problem(`No cell has a string named "${place.name}". ${suggest(place.name ?? "", names)}`, place);
}

/** All that a suite's place stands for: one text, or the messages of a conversation. */
export async function locateAllIn(reading: Reading, place: Place): Promise<Located[]> {
  const { open, found } = reading;
  const messages = found.filter(({ conversation }) => place.name !== undefined && conversation?.name === place.name);
  if (open.notebook) return messages.length > 0 ? messages : [await locateIn(reading, place)];
  const parts = await expand(place, open.sheets[0]?.text ?? "");
  return Promise.all(parts.map(([, part]) => locateIn(reading, part)));
}

/** Finds places in any of several files, each of which is parsed when it is first needed. */
export function locatorFor(files: readonly OpenFile[]): (place: Place) => Promise<Located> {
  const readings = new Map<string, Promise<Reading>>();
  return async (place) => {
    const open = files.find(({ file }) => file === place.file);
    if (!open) throw new Error(`${place.file} was not sent to the worker.`);
    // It needs no parsing, and may be in a language that cannot be parsed here.
    if (place.anchor?.verbatim) return locateIn({ open, found: [] }, place);
    const reading = readings.get(open.file) ?? read(open);
    readings.set(open.file, reading);
    return locateIn(await reading, place);
  };
}

export function locationOf({ file }: Place, { sheet, slot }: Located): Location {
  return { file, line: lineAt(sheet.text, slot.start) };
}

export function isSame(one: Located, other: Located): boolean {
  return one.sheet === other.sheet && one.slot.start === other.slot.start && one.slot.end === other.slot.end;
}

/** For a `catch`, where one broken file, suite or run must not hide the others. */
export function skipProblem(error: unknown): undefined {
  if (!(error instanceof Problem)) throw error;
}
