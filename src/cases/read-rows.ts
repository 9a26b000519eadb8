import { valueAtPath } from "../base/dotted-path";
import { LIMITS } from "../base/limits";
import { Problem } from "../base/problem";
import type { Row } from "./case";
import { DATA_EXTENSIONS, type DataExtension, dataExtensionOf } from "./extensions";
import { readCsv } from "./readers/csv";
import { readJson, readJsonLines } from "./readers/json";
import { type DataFile, type DataReader, type ReadOptions, textReader } from "./readers/reader";
import { readYaml } from "./readers/yaml";
import { callsInRows, holdsCalls, readCalls } from "./traces";

export type { DataFile, ReadOptions };

const READERS: Record<DataExtension, DataReader> = {
  csv: textReader(readCsv),
  tsv: textReader(readCsv),
  xlsx: async (file, options) => (await import("./readers/xlsx/workbook")).readWorkbook(file, options),
  jsonl: textReader(readJsonLines),
  ndjson: textReader(readJsonLines),
  json: textReader(readJson),
  yaml: textReader(readYaml, LIMITS.yamlDataBytes),
  yml: textReader(readYaml, LIMITS.yamlDataBytes),
};

const STREAMED: readonly DataExtension[] = ["jsonl", "ndjson", "json"];

/** The file is valid, but has no rows yet. */
export class NoCases extends Problem {}

export async function readDataFile(file: string, options: ReadOptions = {}): Promise<DataFile> {
  const extension = dataExtensionOf(file);
  if (!extension) {
    const known = DATA_EXTENSIONS.map((each) => `.${each}`);
    throw new Problem(`Burnish cannot read cases from this kind of file. Save it as one of: ${known.join(", ")}.`, {
      file,
    });
  }
  if (STREAMED.includes(extension) && (await holdsCalls(file, options))) return readCalls(file, options);
  const read = await READERS[extension](file, options);
  if (read.rows.length === 0) {
    const subject = read.sheet === undefined ? "The file" : `The sheet "${read.sheet}"`;
    throw new NoCases(`${subject} has no cases. Add a row for each.`, { file });
  }
  return {
    ...read,
    ...(callsInRows(read.rows, file, options) ?? { rows: read.rows.map((row) => withPaths(row, options.paths)) }),
  };
}

export function withPaths(row: Row, paths: readonly string[] = []): Row {
  const found = paths.flatMap((path) => {
    const value = Object.hasOwn(row.values, path) ? undefined : valueAtPath(row.values, path);
    return value === undefined ? [] : [[path, value]];
  });
  return found.length === 0 ? row : { ...row, values: { ...row.values, ...Object.fromEntries(found) } };
}

export async function readRows(file: string, options: ReadOptions = {}): Promise<Row[]> {
  return (await readDataFile(file, options)).rows;
}

/** A `catch` handler that turns `NoCases` into no rows, for a file that may still be empty. */
export function noRows(error: unknown): Row[] {
  if (error instanceof NoCases) return [];
  throw error;
}

export function columnsOf(rows: readonly Pick<Row, "values">[]): string[] {
  const columns = new Set<string>();
  for (const { values } of rows) for (const column in values) columns.add(column);
  return [...columns];
}
