import { CsvError, parse } from "csv-parse/sync";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import type { Row } from "../case";
import { hasText, headerIndex, isBlank, knownNames, SAMPLE_ROWS, type TableLine, usualWidth } from "./header";
import { checkSize, occurrences } from "./reader";
import { tableRows } from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
/** A delimiter that no text contains, so that each line is a single cell. */
const NO_DELIMITER = "\0";
const SAMPLE_CHARACTERS = 500_000;

interface Dialect {
  delimiter: string;
  /**
   * The cells are written `a, "b, c"`: the space is not part of a cell, and a quote after it still opens a quoted cell.
   */
  spaced?: boolean;
}

export function readCsv(content: string, file: string): Row[] {
  const { header, lines } = csvLines(content, file);
  return header ? tableRows(header, lines, file) : [];
}

/** A table's header, the lines below it that have text, and its delimiter, which a single column lacks. */
export function csvLines(
  content: string,
  file: string,
): { header: TableLine | undefined; lines: TableLine[]; delimiter: string | undefined } {
  const hint = /^"?sep=(.)"?[^\S\n]*(?=\n)/i.exec(content);
  const text = content.slice(hint?.[0].length ?? 0);
  const usual = /\.(?:tsv|txt)$/i.test(file) ? "\t" : ",";
  const { line, ...dialect } = layoutOf(text, hint?.[1] ? [hint[1]] : [...new Set([usual, ...DELIMITERS])]);
  checkSize(file, 0, occurrences(text, dialect.delimiter));

  const lines: TableLine[] = [];
  const unclosed = eachLine(text.slice(offsetOfLine(text, line)), line, dialect, (each) => {
    checkSize(file, lines.push(each) - 1, 0);
  });
  if (unclosed !== undefined) {
    throw new Problem('A quote opens in this row and never closes. Close it, and write a quote inside a cell as "".', {
      file,
      line: unclosed,
    });
  }
  const header = lines.shift();
  if (header && /\.txt$/i.test(file)) checkIsTable(header, dialect, file);
  if (header) checkWidths(header, lines, dialect, file);
  return { header, lines, delimiter: dialect.delimiter === NO_DELIMITER ? undefined : dialect.delimiter };
}

/** Visits the rows that have text. Returns the line of a quote that never closes, if there is one. */
function eachLine(text: string, first: number, dialect: Dialect, visit: (line: TableLine) => void): number | undefined {
  let next = first;
  let skipped = 0;
  let searched = 0;
  let unclosed: number | undefined;
  // The parser forgives a stray quote, as it must for `"Hi" she said`, even when that swallows the rows below.
  const swallowsRows = (cell: string): boolean => {
    if (!cell.startsWith('"') || !cell.includes("\n")) return false;
    searched = text.indexOf(`"${cell.replaceAll('"', '""')}"`, searched);
    return searched < 0;
  };
  try {
    parse(text, {
      delimiter: dialect.delimiter,
      ltrim: dialect.spaced,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record: (cells: string[], { lines, empty_lines }) => {
        const line = { cells, line: next + empty_lines - skipped };
        if (unclosed === undefined && cells.some(swallowsRows)) unclosed = line.line;
        if (hasText(line)) visit(line);
        next = first + lines;
        skipped = empty_lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return unclosed ?? next + Number(error.empty_lines) - skipped;
  }
  return unclosed;
}

function offsetOfLine(text: string, line: number): number {
  let offset = 0;
  for (let at = 1; at < line; at++) offset = text.indexOf("\n", offset) + 1;
  return offset;
}

/** Detects the delimiter that gives the most plausible table, and the line of that table's header. */
function layoutOf(text: string, delimiters: readonly string[]): Dialect & { line: number } {
  const head = text.slice(0, Math.min(offsetOfLine(text, 20 * SAMPLE_ROWS) || text.length, SAMPLE_CHARACTERS));
  const { delimiter, header } = delimiters
    .map((each) => fitOf(head, each))
    .reduce((best, each) => (each.fit > best.fit ? each : best));
  if (!header || header.cells.length === 1) return { delimiter: NO_DELIMITER, line: header?.line ?? 1 };
  return { delimiter, spaced: header.cells[1]?.startsWith(" "), line: header.line };
}

function fitOf(head: string, delimiter: string): { delimiter: string; header?: TableLine; fit: number } {
  const lines: TableLine[] = [];
  eachLine(head, 1, { delimiter }, (line) => lines.push(line));
  const at = headerIndex(lines);
  const [header, ...below] = lines.slice(at, at + SAMPLE_ROWS);
  if (!header) return { delimiter, fit: 0 };
  const width = header.cells.length;
  const agreeing = below.filter(({ cells }) => cells.length === width).length / Math.max(below.length, 1);
  // A delimiter that splits the very first row is far likelier than one that first shows up further down.
  const shape = width === 1 ? 0 : agreeing + (at === 0 ? 0.5 : 0.1);
  return { delimiter, header, fit: 2 * knownNames(header) + shape };
}

/** A `.txt` file may be prose or a plain list, whose first line must not be taken for a header. */
function checkIsTable(header: TableLine, { delimiter }: Dialect, file: string): void {
  if (delimiter === "\t" || knownNames(header) > 0) return;
  throw new Problem(
    'A .txt file of cases must be a table with tabs. For one input a line, add a first line "input". Give any other format its own extension, such as .csv or .jsonl.',
    { file, line: header.line },
  );
}

/** Some writers leave off a row's empty last cells. A row shorter than is usual in its file is a broken line. */
function checkWidths(header: TableLine, lines: readonly TableLine[], { delimiter }: Dialect, file: string): void {
  const width = header.cells.length;
  const named = header.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  const least = Math.min(named, Math.max(2, usualWidth(lines.slice(0, SAMPLE_ROWS))));
  const odd = lines.find(
    ({ cells }) => cells.length < least || (cells.length > width && !cells.slice(width).every(isBlank)),
  );
  if (!odd) return;
  const separator = delimiter === "\t" ? "a tab" : `"${delimiter}"`;
  const fix =
    odd.cells.length > width
      ? `Put double quotes around a cell that holds ${separator}, and write a quote inside it as "".`
      : `Put double quotes around a cell that holds a line break, or add ${separator} for each empty cell.`;
  throw new Problem(`This row has ${count(odd.cells.length, "cell")} and the header has ${width}. ${fix}`, {
    file,
    line: odd.line,
  });
}
