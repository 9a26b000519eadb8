import { valueAtPath } from "../base/dotted-path";
import { exactIfStructure } from "../base/json";
import { LIMITS } from "../base/limits";
import { Problem } from "../base/problem";
import type { RecordedCall, Row } from "./case";
import { DATA_EXTENSIONS, type DataExtension, dataFormatOf } from "./extensions";
import { withParsedMessages } from "./readers/chat";
import { readCsv } from "./readers/csv";
import { readJson, readJsonLines } from "./readers/json";
import { type DataFile, type DataReader, type ReadOptions, textReader } from "./readers/reader";
import { readYaml } from "./readers/yaml";
import { recordedCallOf } from "./recorded/line";
import { callOfChat } from "./recorded/logged-call";
import { callsInRows, eachCall, holdsCalls, readCalls } from "./traces";
import { CallReader } from "./traces/record-reader";

export type { DataFile, ReadOptions };

const READERS: Record<DataExtension | "txt", DataReader> = {
  csv: textReader(readCsv),
  tsv: textReader(readCsv),
  txt: textReader(readCsv),
  xlsx: async (file, options) => (await import("./readers/xlsx/workbook")).readWorkbook(file, options),
  jsonl: textReader(readJsonLines),
  ndjson: textReader(readJsonLines),
  json: textReader(readJson),
  yaml: textReader(readYaml, LIMITS.yamlDataBytes),
  yml: textReader(readYaml, LIMITS.yamlDataBytes),
};

/** The file is valid, but has no rows yet. */
export class NoCases extends Problem {}

export async function readDataFile(file: string, options: ReadOptions = {}): Promise<DataFile> {
  const extension = dataFormatOf(file);
  if (!extension) {
    const known = DATA_EXTENSIONS.map((each) => `.${each}`);
    throw new Problem(`Burnish cannot read cases from this kind of file. Save it as one of: ${known.join(", ")}.`, {
      file,
    });
  }
  if (await isStreamed(file, options)) return readCalls(file, options);
  const read = await READERS[extension](file, options);
  if (read.rows.length === 0) {
    const subject = read.sheet === undefined ? "The file" : `The sheet "${read.sheet}"`;
    throw new NoCases(`${subject} has no cases. Add a row for each.`, { file });
  }
  const asCase = (row: Row): Row => withPaths(options.parsesMessages ? withParsedMessages(row) : row, options.paths);
  return { ...read, ...(callsInRows(read.rows, file, options) ?? { rows: read.rows.map(asCase) }) };
}

/** Visits each call of a recording, an export or a chat log. A file of JSON is streamed. Returns what the user should know. */
export async function eachRecordedCall(file: string, visit: (call: RecordedCall) => void): Promise<string[]> {
  const options = { chatLogs: true };
  if (await isStreamed(file, options)) {
    const reader = new CallReader(options);
    await eachCall(file, options, reader, ({ line }) => visit(recordedCallOf(line)));
    return reader.notices(file);
  }
  const { rows, notices = [] } = await readDataFile(file, options);
  const calls = rows.flatMap((row) => row.call ?? (row.logged ? callOfChat(row, row.logged) : []));
  if (calls.length === 0)
    throw new Problem("This file holds no model calls. Name a recording, a chat log or a tracing tool's export.", {
      file,
    });
  for (const call of calls) visit(call);
  return notices;
}

async function isStreamed(file: string, options: ReadOptions): Promise<boolean> {
  return /\.(?:jsonl?|ndjson)$/i.test(file) && holdsCalls(file, options);
}

export function withPaths(row: Row, paths: readonly string[] = []): Row {
  const found = paths.flatMap((path) => {
    const value = Object.hasOwn(row.values, path) ? undefined : valueAtPath(row.values, path, exactIfStructure);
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
