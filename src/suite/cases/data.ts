import { existsSync } from "node:fs";
import path from "node:path";
import { blankedAtPath, pathsIn } from "../../base/dotted-path";
import { asText, type JsonObject } from "../../base/json";
import { Problem, suggest } from "../../base/problem";
import { type Case, HISTORY, type Row, type SplitName, TOOL_TURNS } from "../../cases/case";
import { type Rated, readFeedback, rowOf } from "../../cases/feedback";
import { isBlankRow } from "../../cases/provenance";
import { columnsOf, type DataFile, NoCases, type ReadOptions, readDataFile, withPaths } from "../../cases/read-rows";
import { hasMessagesAsText, messagesIn, withParsedMessages } from "../../cases/readers/chat";
import { resolvePath } from "../../prompts/place";
import type { ImportedSuite } from "../importers";
import type { RowsSetting } from "../schema";
import type { SuiteFile } from "../schema/parse";
import { usesMessagesColumn } from "./messages-column";

/** A suite's rows, and what its columns are for. */
export interface SuiteData {
  rows: Row[];
  /** Each row's split, when the suite lists its training, validation and test cases separately. */
  splits: SplitName[] | undefined;
  /** Every column except the expected answer's. */
  columns: string[];
  input: string | undefined;
  answer: string | undefined;
  /** A case may lack any column. */
  sparse?: boolean;
  /** The conversations that the user rated in the playground. They are also the last of `rows`. */
  feedback?: Rated[];
  /** How a file of calls was read, and which of its rows were left out. */
  notices?: string[];
  /** How many calls the files have, where `rows` may be a sample. */
  total?: number;
}

export type DataChoices = Pick<ReadOptions, "asColumns" | "sample">;

export async function readData(suite: SuiteFile | ImportedSuite, choices: DataChoices = {}): Promise<SuiteData> {
  if ("rows" in suite) {
    // In an imported suite, "input" and "expected" are variables like any other.
    const { rows, sparse, settings } = suite;
    return { rows, splits: undefined, columns: columnsOf(rows), input: settings.input, answer: undefined, sparse };
  }
  const { rows, splits, ...read } = await ownRows(suite, choices);
  const feedback = await feedbackOf(suite);
  if (rows.length + feedback.length === 0) {
    throw new NoCases(
      'The suite has no cases. Add "data: cases.csv", naming a file with the columns input and expected, or have some drafted with "burnish generate".',
      suite.at("prompt"),
    );
  }
  const all = feedback.length === 0 ? rows : [...rows, ...feedback.map((each) => rowOf(each, suite.settings.values))];
  return { ...withColumns(suite, all, splits?.concat(feedback.map(() => "train"))), ...read, feedback };
}

export async function feedbackOf(suite: SuiteFile): Promise<Rated[]> {
  const { feedback } = suite.settings;
  if (feedback === undefined) return [];
  return readFeedback(existingFile(suite, resolvePath(path.dirname(suite.file), feedback), ["feedback"]));
}

async function ownRows(
  suite: SuiteFile,
  choices: DataChoices,
): Promise<Pick<SuiteData, "rows" | "splits" | "notices" | "total">> {
  const { data = [] } = suite.settings;
  if (typeof data === "string" || Array.isArray(data)) {
    const { rows, notices, total } = await rowsOf(suite, data, ["data"], choices);
    return { rows, notices, total, splits: undefined };
  }

  const sided: (DataFile & { side: SplitName })[] = [];
  for (const side of ["train", "validation", "test"] as const) {
    const source = data[side];
    if (source !== undefined) sided.push({ side, ...(await rowsOf(suite, source, ["data", side], choices)) });
  }
  return {
    rows: sided.flatMap(({ rows }) => rows),
    splits: sided.flatMap(({ side, rows }) => rows.map(() => side)),
    notices: sided.flatMap(({ notices = [] }) => notices),
  };
}

async function rowsOf(suite: SuiteFile, source: RowsSetting, key: string[], choices: DataChoices): Promise<DataFile> {
  const { encoding, sheet, values: constants, input, expected, group, variables = [], align } = suite.settings;
  const mapped = Array.isArray(variables) ? [] : Object.values(variables);
  const paths = [input, expected, group || undefined, ...mapped].filter((each) => each !== undefined);
  // A suite that says where a row has its input takes that as it is, whatever tool wrote the row.
  const asColumns = choices.asColumns ?? (input !== undefined || align !== undefined || mapped.some(isDotted));
  const options = { encoding, sheet, paths, asColumns, sample: choices.sample };
  const read =
    typeof source === "string"
      ? await readDataFile(existingFile(suite, resolvePath(path.dirname(suite.file), source), key), options)
      : { rows: source.map((values, at) => withPaths({ values, location: suite.at(...key, at) }, paths)) };
  const filled = read.rows.filter(
    ({ call, values }) => call ?? (Object.keys(values).length === 0 || !isBlankRow(values)),
  );
  const isChatLog = filled.some(hasMessagesAsText) && !(await usesMessagesColumn(suite));
  const rows = (isChatLog ? filled.map(withParsedMessages) : filled).map((row) => {
    // The answer must not reach the model inside the column that it was taken from.
    const own = expected !== undefined && isDotted(expected) ? withoutNested(row.values, expected) : row.values;
    return constants || own !== row.values ? { ...row, values: { ...constants, ...own } } : row;
  });
  return { ...read, rows };
}

const isDotted = (name: string): boolean => /[.[]/.test(name);

function withoutNested(values: JsonObject, path: string): JsonObject {
  const { [path]: answer, ...others } = values;
  return answer === undefined ? values : { ...blankedAtPath(others, path), [path]: answer };
}

/** A missing file is reported on the suite's line that names it. */
export function existingFile(suite: Pick<SuiteFile, "at">, file: string, key: string[]): string {
  if (existsSync(file)) return file;
  throw new Problem(`There is no file ${file}. Correct the path, which is relative to the suite.`, suite.at(...key));
}

/** The messages of a row that logs a conversation, and no more of its request. */
export function loggedMessages({ logged, values }: Row, { input }: SuiteData): JsonObject[] | undefined {
  return logged ?? (input === undefined ? undefined : messagesIn(values[input]));
}

/** Finds a column by name, ignoring letter case if there is no exact match. */
export function columnNamed(name: string, columns: readonly string[]): string | undefined {
  return columns.includes(name) ? name : columns.find((column) => column.toLowerCase() === name.toLowerCase());
}

function withColumns(suite: SuiteFile, rows: Row[], splits: SplitName[] | undefined): SuiteData {
  const all = columnsOf(rows);
  const columnFor = (key: "input" | "expected" | "group"): string | undefined => {
    const named = suite.settings[key] || undefined;
    const column = columnNamed(named ?? key, all);
    if (named !== undefined && column === undefined) {
      const known = isDotted(named) ? pathsIn(rows[0]?.values ?? {}) : all;
      throw new Problem(`The cases have no column "${named}". ${suggest(named, known)}`, suite.at(key));
    }
    return column;
  };
  const answer = columnFor("expected");
  const input = columnFor("input");
  columnFor("group");
  return {
    rows,
    splits,
    columns: all.filter((column) => column !== answer),
    input: input === answer ? undefined : input,
    answer,
  };
}

/**
 * Turns rows into cases. `shown` are the columns that reach the model, of which a case may lack the `optional` ones.
 */
export function casesOf(
  { rows, answer, sparse }: Partial<SuiteData> & Pick<SuiteData, "rows">,
  shown: readonly string[],
  optional: readonly string[] = [],
): Case[] {
  const named = shown.filter((column) => column !== HISTORY && column !== TOOL_TURNS).length > 1;
  return rows.map(({ values, expected, grading, group, files, call, location }, id) => {
    const texts = shown.flatMap((column) => {
      const value = Object.hasOwn(values, column) ? values[column] : undefined;
      if (value === undefined || value === null) {
        if (sparse || optional.includes(column)) return [];
        throw new Problem(
          `This case has no "${column}", which the prompt needs. Add it, or remove the case.`,
          location,
        );
      }
      return named || (shown.length > 1 && (values[HISTORY] || values[TOOL_TURNS]))
        ? `${column}: ${asText(value)}`
        : asText(value);
    });
    const given = answer === undefined ? expected : values[answer];
    const blank = given === null || (typeof given === "string" && given.trim() === "");
    return {
      id,
      values,
      input: texts.join("\n"),
      expected: blank ? undefined : given,
      grading,
      group,
      files,
      call,
      location,
    };
  });
}
