import type { Row } from "../case";
import { jsonValue, scanJson } from "./json-text";
import { checkSize } from "./reader";
import { listOfCases, recordReader } from "./records";

const STRICT = "JSON has double quotes, no comments, no NaN, and no comma before a closing bracket.";
const ONE_A_LINE = `Write one object a line, as in {"input": "…", "expected": "…"}. ${STRICT}`;

export function readJson(text: string, file: string): Row[] {
  // Many tools give JSON Lines this extension. In JSON, no object follows another without a comma.
  if (/^\s*\{.*\}[ \t]*\n\s*\{/.test(text)) return readJsonLines(text, file);
  if (text.trim() === "") return [];
  const scanned = scanJson(text, file, 1);
  const { items } = listOfCases(jsonValue(scanned, file, 1, STRICT), file);
  const rowOf = recordReader();
  const lines = scanned.itemLines.length === items.length ? scanned.itemLines : [];
  return items.map((item, at) => rowOf(item, { file, line: lines[at] }, at));
}

export function readJsonLines(text: string, file: string): Row[] {
  if (/^\s*\[[ \t]*\n/.test(text)) return readJson(text, file);
  const rows: Row[] = [];
  const rowOf = recordReader();
  let values = 0;
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    // This also trims the byte-order marks of files that were joined end to end.
    const written = text.slice(start, end).trim();
    start = end;
    if (written === "") continue;
    const scanned = scanJson(written, file, line);
    values += scanned.values;
    rows.push(rowOf(jsonValue(scanned, file, line, ONE_A_LINE), { file, line }, rows.length));
    checkSize(file, rows.length, values);
  }
  return rows;
}
