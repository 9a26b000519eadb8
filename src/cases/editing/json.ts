import { applyEdits, type JSONPath, modify } from "jsonc-parser";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import type { Row } from "../case";
import { jsonValue, scanJson } from "../readers/json-text";
import { listOfCases } from "../readers/records";
import { lineEndOf, linesOf, type RowEditor, withLine, withLineFeeds } from "./editor";

const FIX = "Correct it in the text editor.";

export function storedRow(item: Json, file: string, line: number | undefined): Row {
  if (isObject(item)) return { values: item, location: { file, line } };
  throw new Problem('This case is a bare list. Put it in an object, as { "messages": […] }.', { file, line });
}

function withCells(
  text: string,
  path: JSONPath,
  cells: JsonObject,
  options: Parameters<typeof modify>[3] = {},
): string {
  return Object.entries(cells).reduce(
    (each, [key, value]) => applyEdits(each, modify(each, [...path, key], value, options)),
    text,
  );
}

export function jsonLinesEditor(text: string, file: string): RowEditor {
  if (/^\s*\[[ \t]*\r?\n/.test(text)) return jsonEditor(text, file);
  const lines = linesOf(text);
  const rows = lines.flatMap((line, at) =>
    line.trim() === ""
      ? []
      : storedRow(jsonValue(scanJson(line.trim(), file, at + 1), file, at + 1, FIX), file, at + 1),
  );
  const indexOf = (at: number): number => (rows[at]?.location.line ?? 0) - 1;
  return {
    rows,
    set: (at, cells) => lines.with(indexOf(at), withCells(lines[indexOf(at)] ?? "", [], cells)).join(""),
    remove: (at) => lines.with(indexOf(at), "").join(""),
    append: (values) => withLine(text, JSON.stringify(values)),
  };
}

export function jsonEditor(text: string, file: string): RowEditor {
  if (/^\s*\{.*\}[ \t]*\r?\n\s*\{/.test(text)) return jsonLinesEditor(text, file);
  const scanned = scanJson(withLineFeeds(text), file, 1);
  const { items, path } = listOfCases(jsonValue(scanned, file, 1, FIX), file);
  const indent = /\n([ \t]+)/.exec(text)?.[1];
  const formattingOptions =
    indent === undefined
      ? undefined
      : { insertSpaces: !indent.includes("\t"), tabSize: indent.length, eol: lineEndOf(text) };
  // A list that has one case on each line keeps them so.
  const ofCells = /\n[ \t]*\{.*\},?[ \t]*\r?\n/.test(text) ? {} : { formattingOptions };
  return {
    rows: items.map((item, at) => storedRow(item, file, scanned.itemLines[at])),
    set: (at, cells) => withCells(text, [...path, at], cells, ofCells),
    remove: (at) => applyEdits(text, modify(text, [...path, at], undefined, {})),
    append: (values) => applyEdits(text, modify(text, [...path, -1], values, ofCells)),
  };
}
