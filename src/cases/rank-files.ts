import { stat } from "node:fs/promises";
import path from "node:path";
import { unlessBroken } from "../base/problem";
import { count, excerptOf } from "../base/text/wording";
import { columnsOf, readRows } from "./read-rows";

export interface RankedFile {
  file: string;
  /** Its size and columns, for a file that was small enough to read. */
  about?: string;
}

/** A larger file is listed unread. */
const MOST_BYTES = 1_000_000;
const MOST_READ = 60;
const CASE_COLUMN = /^(?:input|expected|label|answer|question|output)s?$/i;
const CASE_FILE = /case|eval|test|data|example|label|sample|gold/i;
const FEEDBACK_COLUMNS = ["rating", "reply", "values"];

/**
 * The files that hold rows, the likeliest for a prompt first: those with the `wanted` columns, with usual names, and
 * near it. Settings, API specifications and the playground's feedback are left out.
 */
export async function rankDataFiles(
  files: readonly string[],
  near: string,
  wanted: readonly string[],
): Promise<RankedFile[]> {
  const distance = (file: string): number => path.relative(path.dirname(near), file).split(path.sep).length;
  const isTable = (file: string): boolean => !/\.(?:json|ya?ml)$/i.test(file);
  const nearestFirst = files.toSorted((a, b) => distance(a) - distance(b) || a.localeCompare(b));
  const ranked: (RankedFile & { points: number })[] = [];
  for (const [at, file] of nearestFirst.entries()) {
    const isRead = at < MOST_READ && ((await stat(file).catch(() => undefined))?.size ?? 0) <= MOST_BYTES;
    const rows = isRead ? await readRows(file).catch(unlessBroken) : undefined;
    const columns = columnsOf(rows ?? []);
    // A table that cannot be read is still listed, so that picking it says what is wrong.
    if ((isRead && !rows && !isTable(file)) || FEEDBACK_COLUMNS.every((column) => columns.includes(column))) continue;
    const has = (name: string): boolean => columns.some((column) => column.toLowerCase() === name.toLowerCase());
    const points =
      3 * wanted.filter(has).length +
      2 * Number(columns.some((column) => CASE_COLUMN.test(column))) +
      2 * Number(isTable(file)) +
      Number(CASE_FILE.test(path.basename(file))) +
      Number(path.basename(file).startsWith(`${path.parse(near).name}.`)) -
      distance(file) / 2;
    ranked.push({ file, points, about: rows && `${count(rows.length, "row")}: ${excerptOf(columns.join(", "), 80)}` });
  }
  return ranked.sort((a, b) => b.points - a.points).map(({ file, about }) => ({ file, about }));
}
