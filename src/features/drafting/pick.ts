import path from "node:path";
import { decodeText, readBytes } from "../../base/files/text-file";
import { asText, type JsonObject } from "../../base/json";
import { LIMITS } from "../../base/limits";
import { Problem, suggest } from "../../base/problem";
import type { Row } from "../../cases/case";
import { dataExtensionOf } from "../../cases/extensions";
import { labelsOf } from "../../cases/labels";
import { inputColumnsAmong } from "../../cases/log-columns";
import { columnsOf, type DataFile, type ReadOptions, readDataFile } from "../../cases/read-rows";
import { lineOf } from "../../cases/recorded/line";
import { refuseUnlessFree, writeRows } from "../../cases/write-rows";
import { keepOutOfGit } from "../../jobs/keep-out-of-git";
import { columnNamed } from "../../suite/cases/data";
import { pickDiverse } from "./diverse-sample";

export interface PickOptions extends ReadOptions {
  count: number;
  out: string;
  /** The column to tell rows apart by. */
  input?: string;
  /** The column of labels. Each label gets its share of the picked rows. */
  expected?: string;
  seed?: number;
}

export interface PickedCases {
  rows: JsonObject[];
  of: number;
  /** The columns that the rows were told apart by. */
  by: string[];
  notices: string[];
}

/** A sample is picked from at most this many calls of a log, drawn at random. */
export const MOST_CALLS = 20_000;

/** Writes a small, diverse sample of a data file, or of a log with one input on each line. No model is called. */
export async function pickCases(file: string, picking: PickOptions): Promise<PickedCases> {
  await refuseUnlessFree(picking.out);
  const paths = [picking.input, picking.expected].filter((each) => each !== undefined);
  const read: DataFile = dataExtensionOf(file)
    ? await readDataFile(file, { ...picking, paths, sample: MOST_CALLS })
    : { rows: await linesOf(file, picking) };
  const { rows: all, total = all.length, notices = [] } = read;
  const columns = columnsOf(all);
  const [input, answer] = (["input", "expected"] as const).map((key) => {
    const named = picking[key];
    const column = columnNamed(named ?? key, columns);
    if (named === undefined || column !== undefined) return column;
    throw new Problem(`The cases have no column "${named}". ${suggest(named, columns)}`, { file });
  });
  const shown = input === undefined ? inputColumnsAmong(columns.filter((column) => column !== answer)) : [input];
  const answers = all.map(({ values }) => ({ expected: answer === undefined ? undefined : values[answer] }));
  const labelled = labelsOf(answers) !== undefined;
  const items = all.map(({ values, call }, at) => ({
    values: call ? lineOf(call) : values,
    text: shown.map((column) => asText(values[column] ?? "")).join("\n"),
    label: labelled ? asText(answers[at]?.expected ?? "").trim() : undefined,
  }));
  const rows = pickDiverse(items, picking.count, picking.seed ?? 0).map(({ values }) => values);
  await writeRows(picking.out, rows);
  if (all.some(({ call }) => call)) await keepOutOfGit(path.resolve(picking.out));
  return { rows, of: total, by: shown, notices };
}

async function linesOf(file: string, options: ReadOptions): Promise<Row[]> {
  const lines = decodeText(await readBytes(file, LIMITS.dataBytes), file, options)
    .text.split(/\r\n?|\n/)
    .filter((line) => line.trim() !== "");
  if (lines.length === 0) throw new Problem("The file has no lines to pick from.", { file });
  return lines.map((line) => ({ values: { input: line.trim() }, location: { file } }));
}
