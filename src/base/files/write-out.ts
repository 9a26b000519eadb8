import { existsSync, statSync } from "node:fs";
import { mkdir, realpath, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { codeOf, isDiskFull, messageOf, Problem } from "../problem";
import { mayBeInUse, renameWhenFree } from "./rename";

/** Writes a report or an export where the user asked for it. */
export async function writeOut(file: string, text: string, fix?: string): Promise<void> {
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, text);
  } catch (error) {
    throw cannotWrite(file, error, fix);
  }
}

export function cannotWrite(file: string, error: unknown, fix = fixForWriting(file, error)): Problem {
  return new Problem(`Cannot write this file: ${messageOf(error)}. ${fix}`, { file });
}

export function fixForWriting(file: string, error: unknown): string {
  const code = codeOf(error) ?? "";
  // Windows gives the same code for a folder that is in the way.
  if (mayBeInUse(error))
    return isFolder(file)
      ? "Name another place."
      : "Close any program that has it open, and check that it is writable.";
  if (isDiskFull(code)) return "Free some space on its disk.";
  if (["EACCES", "EPERM", "EROFS"].includes(code)) return "Make it and its folder writable.";
  return "Name another place.";
}

function isFolder(file: string): boolean {
  return existsSync(file) && statSync(file).isDirectory();
}

/** Writes atomically: whenever the process ends, the file is either the old one or the new. A link and a mode are kept. */
export async function replaceFile(file: string, content: string | Buffer): Promise<void> {
  const real = await realpath(file).catch(() => file);
  const partial = `${real}.${process.pid}.partial`;
  try {
    await mkdir(path.dirname(real), { recursive: true });
    await writeFile(partial, content, { mode: (await stat(real).catch(() => undefined))?.mode });
    await renameWhenFree(partial, real);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw cannotWrite(file, error);
  }
}
