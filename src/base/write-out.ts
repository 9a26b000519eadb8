import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { messageOf, Problem } from "./problem";

/** Writes a report or an export where the user asked for it. */
export async function writeOut(file: string, text: string, fix = "Name another place."): Promise<void> {
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, text);
  } catch (error) {
    throw new Problem(`Cannot write this file: ${messageOf(error)}. ${fix}`, { file });
  }
}
