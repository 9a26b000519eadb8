import { existsSync } from "node:fs";
import path from "node:path";
import { asOnDisk } from "../base/files/paths";
import { closeMatch, NameNotFound, Problem, suggest } from "../base/problem";
import { findAll, placeOf } from "./find";
import { turnNames, WHOLE } from "./formats/sections";
import type { Found, Place } from "./found";
import { DOC, functionsIn } from "./schemas/functions";
import { isSourceCode, locateSelection } from "./selection";
import type { Slot } from "./slot";

export type { Place };

/** Reads `file` or `file#name`. Only `#` separates, so the colon of `C:\work\a.py#PROMPT` is part of the path. */
export function parsePlace(spelled: string, folder: string): Place {
  const whole = resolvePath(folder, spelled);
  const hash = spelled.lastIndexOf("#");
  if (hash <= 0 || existsSync(whole) || /[\\/]/.test(spelled.slice(hash))) return { file: whole };
  return { file: resolvePath(folder, spelled.slice(0, hash)), name: spelled.slice(hash + 1) };
}

/** A suite written on Windows may have backslashes in its paths, and is read on every system. */
export function resolvePath(folder: string, spelled: string): string {
  const file = path.resolve(folder, spelled);
  if (existsSync(file)) return asOnDisk(folder, file);
  const isForeign = path.win32.isAbsolute(spelled) && !path.isAbsolute(spelled);
  return isForeign ? spelled : asOnDisk(folder, path.resolve(folder, spelled.replaceAll("\\", "/")));
}

/** A path as suites and journals store it: relative, with forward slashes. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join("/");
}

/** The inverse of `parsePlace`. */
export function spellPlace({ file, name }: Place, folder: string): string {
  return `${relativePath(folder, file)}${name === undefined ? "" : `#${name}`}`;
}

/** Finds a place in its file's current text. */
export async function locate(place: Place, source: string): Promise<Slot> {
  return (await foundAt(place, source)).slot;
}

export async function foundAt(place: Place, source: string): Promise<Found> {
  const [found, ...others] = await foundUnder(place, source);
  if (others.length === 0) return found;
  const names = [found, ...others].map(({ name }) => name);
  throw new Problem(
    `This is several messages. Name one, as in ${path.basename(place.file)}#${found.name}. They are: ${names.join(", ")}.`,
    { file: place.file },
  );
}

/** The parts that a place stands for, each with its name: the place itself, or each message of a conversation. */
export async function expand(place: Place, source: string): Promise<[string, Place][]> {
  const found = await foundUnder(place, source);
  if (found.length === 1) return [[WHOLE, place.anchor ? place : placeOf(place.file, found[0])]];
  const names = turnNames(found.map(({ role = "user" }) => role));
  return found.map((each, turn) => [names[turn] ?? each.name, placeOf(place.file, each)]);
}

async function foundUnder({ file, name, anchor }: Place, source: string): Promise<[Found, ...Found[]]> {
  if (anchor) return [{ name: name ?? WHOLE, slot: await locateSelection(file, source, anchor), kind: "prompt" }];
  const all = await findAll(file, source);
  const named = all.find((found) => found.name === (name ?? (isSourceCode(file) ? undefined : WHOLE)));
  if (named) return [named];
  // A plain function is a tool only where a suite says so, so its description is not among a file's texts.
  const documented = name?.endsWith(DOC) && (await functionsIn(file, source)).find(({ doc }) => doc.name === name);
  if (documented) return [documented.doc];

  const every = all.filter(({ kind }) => kind === "prompt");
  // A file with one prompt and some pieces of it can still be named by itself.
  const whole = every.filter(({ piece }) => !piece);
  const prompts = whole.length > 0 ? whole : every;
  const meant = name === undefined ? prompts : all.filter(({ conversation }) => conversation?.name === name);
  const [first, ...rest] = meant.toSorted((a, b) => (a.conversation?.turn ?? 0) - (b.conversation?.turn ?? 0));
  if (first && rest.every(({ conversation }) => conversation && conversation.name === first.conversation?.name))
    return [first, ...rest];

  const listed = all.filter(({ kind }) => kind !== "other").map((found) => found.name);
  const unlisted = "Name a string as FILE#NAME, after the variable or key that holds it, or select it in the editor.";
  if (name !== undefined) {
    const near = all.map((found) => found.name).filter((known) => known.endsWith(`.${name}`));
    throw new NameNotFound(
      `Nothing in this file is named "${name}". ${near[0] ? `Did you mean "${near[0]}"?` : suggest(name, listed.slice(0, 50)) || unlisted}`,
      near[0] ?? closeMatch(name, listed.slice(0, 50)),
      { file },
    );
  }
  throw new Problem(
    first
      ? `This file has several prompts. Name one, as in ${path.basename(file)}#${first.name}. They are: ${listed.slice(0, 50).join(", ")}.`
      : `Burnish finds no prompt in this file. ${isSourceCode(file) ? unlisted : "Write a first version; one line will do."}`,
    { file },
  );
}
