import { existsSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { codeOf, isDiskFull, messageOf, Problem } from "../problem";
import { mayBeInUse } from "./rename";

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
