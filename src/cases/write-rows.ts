import { existsSync } from "node:fs";
import { stringify } from "yaml";
import { asCsv } from "../base/files/spreadsheet";
import { replaceFile } from "../base/files/write-out";
import type { JsonObject } from "../base/json";
import { exactJson, exactText } from "../base/large-integers";
import { Problem } from "../base/problem";
import { type DataExtension, dataExtensionOf } from "./extensions";
import { columnsOf, noRows, readRows } from "./read-rows";

type Writer = (rows: readonly JsonObject[]) => string;

function table(delimiter: string): Writer {
  return (rows) => {
    const columns = columnsOf(rows.map((values) => ({ values })));
    return asCsv(
      [columns, ...rows.map((row) => columns.map((column) => exactText(row[column] ?? "")))],
      " ",
      delimiter,
    );
  };
}
const lines: Writer = (rows) => rows.map((row) => `${exactJson(row)}\n`).join("");
const yaml: Writer = (rows) => stringify(rows, { lineWidth: 0 });

const WRITERS: Partial<Record<DataExtension, Writer>> = {
  csv: table(","),
  tsv: table("\t"),
  jsonl: lines,
  ndjson: lines,
  json: (rows) => `${exactJson(rows, 2)}\n`,
  yaml,
  yml: yaml,
};

function writerFor(file: string): Writer {
  const extension = dataExtensionOf(file);
  const writer = extension && WRITERS[extension];
  if (writer) return writer;
  const known = Object.keys(WRITERS).map((each) => `.${each}`);
  throw new Problem(`Burnish cannot write cases to this kind of file. End its name in one of: ${known.join(", ")}.`, {
    file,
  });
}

/**
 * Throws unless rows can be written to the file without losing any. Call this before paying for the rows. A table with
 * only a header may be replaced.
 */
export async function refuseUnlessFree(file: string): Promise<void> {
  writerFor(file);
  if (existsSync(file) && (await readRows(file).catch(noRows)).length > 0)
    throw new Problem("This file has cases already. Name another, or delete it first.", { file });
}

export async function writeRows(file: string, rows: readonly JsonObject[]): Promise<void> {
  await replaceFile(file, writerFor(file)(rows));
}
