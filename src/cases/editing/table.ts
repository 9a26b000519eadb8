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
  const written = (cells: readonly string[]): string => stringify([cells], { delimiter, eof: false }) || '""';
  const lineOf = (at: number): TableLine | undefined => lines.find(({ line }) => line === rows[at]?.location.line);
  const withCells = (old: readonly string[], cells: JsonObject, columns: readonly string[]): string[] =>
    columns.map((name, at) => (Object.hasOwn(cells, name) ? asText(cells[name] ?? "") : (old[at] ?? "")));

  /** The text with a row written anew or left out, and with any new column on every line. */
  function changed(target: TableLine | undefined, cells: JsonObject | undefined, added: readonly string[]): string {
    const source = linesOf(text);
    for (const each of [header, ...lines].reverse()) {
      if (each !== target && added.length === 0) continue;
      const span = each.cells.join("").split("\n").length;
      const [, body = "", end = ""] =
        /^(.*?)(\r?\n?)$/s.exec(source.slice(each.line - 1, each.line - 1 + span).join("")) ?? [];
      const isHeader = each.cells.join() === header.cells.join();
      const padding = Array<string>(Math.max(0, names.length - each.cells.length)).fill("");
      const more = [...padding, ...added.map((name) => (isHeader ? written([name]) : ""))];
      const replacement =
        each === target
          ? cells && written(withCells(each.cells, cells, [...names, ...added]))
          : [own === undefined ? written(each.cells) : body, ...more].join(delimiter);
      source.splice(each.line - 1, span, replacement === undefined ? "" : replacement + end);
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
        written(withCells([], values, [...names, ...newAmong(values)])),
      ),
  };
}
