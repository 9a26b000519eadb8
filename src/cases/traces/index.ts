import { stat } from "node:fs/promises";
import { valueAtPath } from "../../base/dotted-path";
import { UNDECODED } from "../../base/files/text-stream";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { markedIfStructure, parseMarked } from "../../base/large-integers";
import { LIMITS } from "../../base/limits";
import { Problem, unlessBroken } from "../../base/problem";
import { type Random, seeded } from "../../base/random";
import { bytes } from "../../base/text/wording";
import type { Row } from "../case";
import { scanJson } from "../readers/json-text";
import type { DataFile, ReadOptions } from "../readers/reader";
import { isRecordedLine, recordedRow } from "../recorded/line";
import { withUsualKeys } from "./headers";
import { type JsonRecord, jsonRecords } from "./json-records";
import { CallReader, isTrace, type ReadCall, recordsIn, showsRequest } from "./record-reader";

/** Reads recordings, tracing tools' exports and logs of requests. Each model call becomes a row. */

/** A file's kind is told from this many of its first records. */
const TELLING_RECORDS = 20;

/** With `asColumns`, only a recording is read as calls. */
function areCalls(records: readonly Json[], { asColumns, chatLogs }: ReadOptions): boolean {
  const calls = records
    .slice(0, TELLING_RECORDS)
    .filter(asColumns ? isRecordedLine : chatLogs ? showsRequest : isTrace).length;
  return calls > 0 && 2 * calls >= Math.min(records.length, TELLING_RECORDS);
}

/** Whether a file of JSON holds calls. A pipe can be read only once, so it is never looked into. */
export async function holdsCalls(file: string, options: ReadOptions = {}): Promise<boolean> {
  if (!(await stat(file).catch(() => undefined))?.isFile()) return false;
  const first: Json[] = [];
  let seen = 0;
  try {
    for await (const records of jsonRecords(file, options.encoding)) {
      for (const { text } of records.slice(0, TELLING_RECORDS - seen))
        first.push(...recordsIn(parsedLeniently(text)).slice(0, TELLING_RECORDS).filter(isObject));
      seen += records.length;
      if (seen >= TELLING_RECORDS) break;
    }
  } catch {
    // The reader of plain cases says what is wrong with the file.
    return false;
  }
  return areCalls(first, options);
}

/** Streams the calls of a file that `holdsCalls`, each with the length of its text. None is kept. */
export async function eachCall(
  file: string,
  { encoding }: ReadOptions,
  reader: CallReader,
  visit: (call: ReadCall, characters: number) => void,
): Promise<void> {
  for await (const records of jsonRecords(file, encoding))
    for (const record of records) {
      const location = { file, line: record.line };
      const value = parsedRecord(record, file);
      const calls =
        value === undefined
          ? reader.skip(
              record.text.includes(UNDECODED) ? "it is not UTF-8. Name its encoding" : "it is not JSON",
              location,
            )
          : recordsIn(value).flatMap((each) => reader.read(each, location));
      for (const call of calls) visit(call, record.text.length / calls.length);
    }
}

/** Python writes NaN for a data frame's empty cell, and Infinity for no limit. Neither is JSON, and both become null. */
function parsedLeniently(text: string): Json | undefined {
  const nulled = (found: string): string => (found.startsWith('"') ? found : "null");
  return parseMarked(text) ?? parseMarked(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|-?Infinity/g, nulled));
}

/** A request's numbers stay numbers. An answer such as `1.10` is kept as it was written. */
function parsedRecord({ text, line }: JsonRecord, file: string): Json | undefined {
  const value = parsedLeniently(text);
  if (!isObject(value) || typeof value.expected !== "number") return value;
  try {
    return { ...value, expected: valueAtPath(parsedLeniently(scanJson(text, file, line).spelled), "expected") ?? null };
  } catch (error) {
    return unlessBroken(error) ?? value;
  }
}

export async function readCalls(file: string, options: ReadOptions): Promise<DataFile> {
  const reader = new CallReader(options);
  const { sample = Number.POSITIVE_INFINITY } = options;
  const random: Random = seeded("sample of calls");
  const kept: (ReadCall & { index: number })[] = [];
  let [total, size] = [0, 0];
  await eachCall(file, options, reader, (call, characters) => {
    const index = total++;
    // Reservoir sampling, so that each call is as likely to be kept.
    const place = index < sample ? index : Math.floor(random() * total);
    if (place < sample) kept[place] = { ...call, index };
    size += index < sample ? characters : 0;
    if (size > LIMITS.dataBytes)
      throw new Problem(
        `The calls are over ${bytes(LIMITS.dataBytes)}, which is more than a run can hold. Take a sample with "burnish label" or "burnish pick".`,
        { file },
      );
  });
  return {
    ...rowsOf(
      kept.sort((a, b) => a.index - b.index),
      reader,
      file,
    ),
    total,
  };
}

/** The line of a recording that a row is, even if a table has its bodies as text. */
export function recordedLineIn(values: JsonObject): JsonObject | undefined {
  const { version, request = null, response = null } = values;
  if (values.api === undefined || !Number.isInteger(Number(version))) return undefined;
  const line = {
    ...values,
    version: Number(version),
    request: markedIfStructure(request),
    response: markedIfStructure(response),
  };
  return isRecordedLine(line) ? line : undefined;
}

/** The calls in the rows of a table, or `undefined` if those are plain cases. */
export function callsInRows(rows: readonly Row[], file: string, options: ReadOptions): DataFile | undefined {
  const recordOf = ({ values }: Row): Json => {
    // A column that the suite names is still found as the file spells it.
    const named = Object.entries(values).filter(([key]) => options.paths?.some((path) => path.startsWith(key)));
    const usual = { ...Object.fromEntries(named), ...withUsualKeys(values) };
    return recordedLineIn(usual) ?? usual;
  };
  if (!areCalls(rows.slice(0, TELLING_RECORDS).map(recordOf), options)) return undefined;
  const reader = new CallReader(options);
  return rowsOf(
    rows.flatMap((row) => reader.read(recordOf(row), row.location)),
    reader,
    file,
  );
}

function rowsOf(calls: readonly ReadCall[], reader: CallReader, file: string): DataFile {
  return {
    notices: reader.notices(file),
    rows: calls.map((call) => recordedRow(reader.completed(call), call.location)),
  };
}
