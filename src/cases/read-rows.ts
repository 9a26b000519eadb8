import { Problem } from "../base/problem";
import { readTextFile } from "../base/text-file";
import type { Row } from "./case";
import { DATA_EXTENSIONS, type DataExtension } from "./extensions";
import { readCsv } from "./readers/csv";
import { readJsonLines } from "./readers/json-lines";

const READERS: Record<DataExtension, (text: string, file: string) => Row[]> = {
  csv: readCsv,
  tsv: readCsv,
  jsonl: readJsonLines,
  ndjson: readJsonLines,
};

export async function readRows(file: string): Promise<Row[]> {
  const extension = DATA_EXTENSIONS.find((each) => file.toLowerCase().endsWith(`.${each}`));
  if (!extension) {
    const known = DATA_EXTENSIONS.map((each) => `.${each}`);
    throw new Problem(`Burnish cannot read cases from this kind of file. Save it as one of: ${known.join(", ")}.`, {
      file,
    });
  }
  const rows = READERS[extension]((await readTextFile(file)).text, file);
  if (rows.length === 0) throw new Problem("The file has no cases. Add a row for each.", { file });
  return rows;
}

export function columnsOf(rows: readonly Row[]): string[] {
  const columns = new Set<string>();
  for (const { values } of rows) for (const column in values) columns.add(column);
  return [...columns];
}
