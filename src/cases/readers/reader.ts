import { decodeText, readBytes } from "../../base/files/text-file";
import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import type { Row } from "../case";

/**
 * Choices for a file that could be read in more than one way. A reader ignores those that do not apply to its format.
 */
export interface ReadOptions {
  encoding?: string;
  sheet?: string;
  /** Dotted paths into a row, each of which becomes a column. */
  paths?: readonly string[];
  /** Reads an export of traces as plain rows. */
  asColumns?: boolean;
  /** Reads the rows of a chat log as calls too, for a caller that only looks at requests. */
  chatLogs?: boolean;
  /** Reads a cell `messages` that holds JSON as a chat log's. Only a prompt can tell whether it is one, or a variable. */
  parsesMessages?: boolean;
  /** Keeps at most this many of a file's calls, at random. */
  sample?: number;
}

export interface DataFile {
  rows: Row[];
  /** How a file of calls was read, and which of its rows were left out. */
  notices?: string[];
  /** How many calls there were before a sample was taken. */
  total?: number;
  /** The sheet that was read, if the file is a workbook. */
  sheet?: string;
}

export type DataReader = (file: string, options: ReadOptions) => Promise<DataFile>;

const ENCODING_FIX =
  'Save the file as UTF-8, or name its encoding, as in "encoding: windows-1250" in the suite or --encoding windows-1250.';

/** Makes a reader for a text format. `read` gets the decoded text, with LF line ends. */
export function textReader(
  read: (text: string, file: string) => Row[],
  maxBytes: number = LIMITS.dataBytes,
): DataReader {
  return async (file, { encoding }) => {
    const { text } = decodeText(await readBytes(file, maxBytes), file, { encoding, fix: ENCODING_FIX });
    return { rows: read(unfenced(text.replace(/\r\n?/g, "\n")), file) };
  };
}

/** Removes the code fence around cases that were copied from a chat. Lines keep their numbers. */
function unfenced(text: string): string {
  const fenced = /^```\w*\n/.test(text) && text.trimEnd().endsWith("\n```");
  return fenced ? text.slice(text.indexOf("\n"), text.lastIndexOf("```")) : text;
}

/** Readers call this as they go, to stop before the memory is full. */
export function checkSize(file: string, rows: number, values: number): void {
  if (rows <= LIMITS.cases && values <= LIMITS.dataValues) return;
  const limit = rows > LIMITS.cases ? count(LIMITS.cases, "row") : count(LIMITS.dataValues, "value");
  throw new Problem(`The file has over ${limit}, which is the limit. Use a sample of it.`, { file });
}

export function occurrences(text: string, part: string): number {
  let found = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) found++;
  return found;
}
