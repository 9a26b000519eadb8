import { digest } from "../../base/digest";
import { decodeText, encodeText, readBytes, type TextFile } from "../../base/files/text-file";
import { replaceFile } from "../../base/files/write-out";
import type { JsonObject } from "../../base/json";
import { LIMITS } from "../../base/limits";
import { commonEnds } from "../../base/lists";
import { Problem } from "../../base/problem";
import type { Row } from "../case";
import { type DataExtension, dataFormatOf } from "../extensions";
import type { RowEditor } from "./editor";
import { jsonEditor, jsonLinesEditor } from "./json";
import { tableEditor } from "./table";
import { yamlEditor } from "./yaml";

/** Changes one row of a user's data file at a time, in the file's own format and encoding. */

const EDITORS: Partial<Record<DataExtension | "txt", (text: string, file: string) => RowEditor>> = {
  csv: tableEditor,
  tsv: tableEditor,
  txt: tableEditor,
  jsonl: jsonLinesEditor,
  ndjson: jsonLinesEditor,
  json: jsonEditor,
  yaml: yamlEditor,
  yml: yamlEditor,
};

export interface EditedFile {
  file: string;
  encoding?: string;
}

/** A row is known by its content, so it is found again after someone else has changed other rows. */
export interface RowKey {
  digest: string;
  /** Where it was last. */
  at: number;
}

/** What takes one change back, for as long as the file is as that change left it. */
export interface Reversal {
  digest: string;
  start: number;
  end: number;
  text: string;
}

export const keyOfRow = ({ values }: Pick<Row, "values">, at: number): RowKey => ({
  // A column that is added to a table leaves its other rows as they were.
  digest: digest(Object.entries(values).filter(([, value]) => value !== "")),
  at,
});

async function open({ file, encoding }: EditedFile): Promise<{ read: TextFile; editorOf(text: string): RowEditor }> {
  const extension = dataFormatOf(file);
  const editor = extension && EDITORS[extension];
  if (!editor)
    throw new Problem("Burnish does not write to this kind of file. Save it as CSV, and use that.", { file });
  const read = decodeText(await readBytes(file, LIMITS.editedBytes), file, { encoding });
  return { read, editorOf: (text) => editor(text, file) };
}

export async function storedRows(edited: EditedFile): Promise<Row[]> {
  const { read, editorOf } = await open(edited);
  return editorOf(read.text).rows;
}

/** `cells` gets the row as it is stored. With no `key` a row is added, and with no `cells` the row is deleted. */
export async function changeRow(
  edited: EditedFile,
  key: RowKey | undefined,
  cells: ((values: JsonObject) => JsonObject) | undefined,
): Promise<{ row: Row | undefined; at: number; reversal: Reversal }> {
  const { read, editorOf } = await open(edited);
  const { rows, set, remove, append } = editorOf(read.text);
  const isIt = (row: Row | undefined): boolean => row !== undefined && keyOfRow(row, 0).digest === key?.digest;
  const at = !key ? rows.length : isIt(rows[key.at]) ? key.at : rows.findIndex(isIt);
  if (at < 0) throw new Problem("This case was changed outside the grid.", { file: edited.file });
  const given = cells?.(rows[at]?.values ?? {});
  const text = !given ? remove(at) : key ? set(at, given) : append(given);
  const after = editorOf(text).rows;
  if (after.length !== rows.length + (!given ? -1 : key ? 0 : 1))
    throw new Problem("A table leaves out a row with no text. Fill one of its cells, or delete it.", {
      file: edited.file,
    });
  await save(edited.file, { ...read, text });
  const { head, tail } = commonEnds(read.text, text);
  const reversal = {
    digest: digest(text),
    start: head,
    end: text.length - tail,
    text: read.text.slice(head, read.text.length - tail),
  };
  return { row: given && after[at], at, reversal };
}

/** Takes changes back, the latest first. */
export async function revert(edited: EditedFile, reversals: readonly Reversal[]): Promise<void> {
  const { read } = await open(edited);
  const text = reversals.reduceRight((now, { digest: left, start, end, text: was }) => {
    if (digest(now) === left) return now.slice(0, start) + was + now.slice(end);
    throw new Problem("The file was changed outside the grid, so earlier edits cannot be undone here.", {
      file: edited.file,
    });
  }, read.text);
  await save(edited.file, { ...read, text });
}

/** A code page that lacks a typed character gives way to UTF-8, with the mark that spreadsheets need. */
function save(file: string, changed: TextFile): Promise<void> {
  return replaceFile(file, encodeText(changed) ?? `\uFEFF${changed.text}`);
}
