import { existsSync } from "node:fs";
import path from "node:path";
import { Problem } from "../base/problem";
import { locateSelection } from "./selection";
import type { Anchor, Slot } from "./slot";
import { wholeFile } from "./whole-file";

/** Where a part lives: a whole file, or a named prompt in one. */
export interface Place {
  file: string;
  name?: string;
  /** Set when the name is that of a selection. */
  anchor?: Anchor;
}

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
  if (existsSync(file)) return file;
  return path.win32.isAbsolute(spelled) && !spelled.startsWith("/")
    ? spelled
    : path.resolve(folder, spelled.replaceAll("\\", "/"));
}

/** A path as suites and journals store it: relative, with forward slashes. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join("/");
}

export function spellPlace({ file, name }: Place, folder: string): string {
  return `${relativePath(folder, file)}${name === undefined ? "" : `#${name}`}`;
}

/** Finds a place in its file's current text. */
export async function locate({ file, name, anchor }: Place, source: string): Promise<Slot> {
  if (anchor) return locateSelection(file, source, anchor);
  if (name === undefined) return wholeFile(file, source);
  throw new Problem(
    `No selection is named "${name}". Select the prompt in the editor and run Burnish: Optimize Prompt, or describe it under "selections" in the suite.`,
    { file },
  );
}
