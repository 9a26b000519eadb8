import { stringify } from "csv-stringify/sync";
import { asText, type JsonObject } from "../../base/json";
import { csvLines } from "../readers/csv";
import type { TableLine } from "../readers/header";
import { tableRows } from "../readers/table";
import { linesOf, type RowEditor, withLine, withLineFeeds } from "./editor";

export function tableEditor(text: string, file: string): RowEditor {
  const { header = { cells: [], line: 1 }, lines, delimiter: own } = csvLines(withLineFeeds(text), file);
  const delimiter = own ?? (/\.tsv$/i.test(file) ? "\t" : ",");
  const rows = tableRows(header, lines, file);
  const names = header.cells.map((cell) => cell.trim());
  const written = (cell: string): string => stringify([[cell]], { delimiter, eof: false });
  const joined = (cells: readonly string[]): string => cells.join(delimiter) || '""';
  const lineOf = (at: number): TableLine | undefined => lines.find(({ line }) => line === rows[at]?.location.line);

  /** A line's cells as they are to be written. Those that keep their value keep their spelling. */
  function withCells({ cells: old }: TableLine, body: string, cells: JsonObject, added: readonly string[]): string[] {
    const spelled = spellingsOf(old, body, delimiter);
    // A table of one column has no delimiter, so its cells may hold the one that it is about to get.
    if (own === undefined && added.length > 0 && !body.startsWith('"')) spelled[0] = written(old[0] ?? "");
    const columns = [...names, ...added];
    const width = Math.max(
      old.length,
      columns.findLastIndex((name) => added.includes(name) || Object.hasOwn(cells, name)) + 1,
    );
    return Array.from({ length: width }, (_, at) => {
      const name = columns[at] ?? "";
      const value = Object.hasOwn(cells, name) ? asText(cells[name] ?? "") : undefined;
      return value === undefined || value === old[at] ? (spelled[at] ?? "") : written(value);
    });
  }

  /** The text with a row changed or left out, and with any new column on every line. */
  function changed(target: TableLine | undefined, cells: JsonObject | undefined, added: readonly string[]): string {
    const source = linesOf(text);
    const newNames = Object.fromEntries(added.map((name) => [name, name]));
    for (const each of [header, ...lines].reverse()) {
      if (each !== target && added.length === 0) continue;
      const span = each.cells.join("").split("\n").length;
      const [, body = "", end = ""] =
        /^(.*?)(\r?\n?)$/s.exec(source.slice(each.line - 1, each.line - 1 + span).join("")) ?? [];
      const given = each === target ? cells : each.cells.join() === header.cells.join() ? newNames : {};
      source.splice(each.line - 1, span, given ? joined(withCells(each, body, given, added)) + end : "");
    }
    return source.join("");
  }
  const newAmong = (cells: JsonObject): string[] => Object.keys(cells).filter((name) => !names.includes(name));
  return {
    rows,
    set: (at, cells) => changed(lineOf(at), cells, newAmong(cells)),
    remove: (at) => changed(lineOf(at), undefined, []),
    append: (values) =>
      withLine(
        changed(undefined, undefined, newAmong(values)),
        joined([...names, ...newAmong(values)].map((name) => written(asText(values[name] ?? "")))),
      ),
  };
}

/** Cuts a row's text into its cells as they were written. A delimiter ends a cell unless the cell's value holds it. */
function spellingsOf(cells: readonly string[], body: string, delimiter: string): string[] {
  const pieces = body.split(delimiter);
  return cells.map((cell) => pieces.splice(0, cell.split(delimiter).length).join(delimiter));
}
