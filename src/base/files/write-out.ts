import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { codeOf, isDiskFull, messageOf, Problem } from "../problem";

/** Writes a report or an export where the user asked for it. */
export async function writeOut(file: string, text: string, fix?: string): Promise<void> {
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, text);
  } catch (error) {
    throw cannotWrite(file, error, fix);
  }
}

export function cannotWrite(file: string, error: unknown, fix = fixFor(codeOf(error) ?? "")): Problem {
  return new Problem(`Cannot write this file: ${messageOf(error)}. ${fix}`, { file });
}

function fixFor(code: string): string {
  if (isDiskFull(code)) return "Free some space on its disk.";
  if (["EACCES", "EPERM", "EROFS"].includes(code)) return "Make it and its folder writable.";
  return "Name another place.";
}
