import { partitionPoint } from "../../../base/lists";
import { Problem } from "../../../base/problem";
import { hasText, type TableLine } from "../header";
import { checkSize } from "../reader";
import type { Archive, Attributes } from "./archive";
import type { FormatNumber } from "./formats";

/** What the sheets of a workbook share. */
export interface Workbook {
  file: string;
  archive: Archive;
  strings: string[];
  show: FormatNumber;
}

export interface Grid {
  lines: TableLine[];
  /** The error for a formula that was never calculated. It is thrown only if this sheet is the one to read. */
  fault?: Problem;
}

export async function readSharedStrings(archive: Archive, part: string | undefined, file: string): Promise<string[]> {
  const strings: string[] = [];
  let runs = "";
  await archive(part, {
    close(name, text, parent) {
      if (isShownText(name, parent)) runs += text;
      if (name !== "si") return;
      checkSize(file, 0, strings.push(unescaped(runs)));
      runs = "";
    },
  });
  return strings;
}

/** `rPh` holds the reading aids of Japanese text. */
function isShownText(name: string, parent: string | undefined): boolean {
  return name === "t" && parent !== "rPh";
}

function unescaped(text: string): string {
  return text
    .replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

/** A sheet's rows that have text, each numbered as the sheet numbers it. */
export async function readGrid(book: Workbook, part: string | undefined): Promise<Grid> {
  const { file, archive } = book;
  const grid: Grid = { lines: [] };
  let row: TableLine = { cells: [], line: 0 };
  let cell: { attributes: Attributes; stored?: string; formula?: boolean } = { attributes: {} };
  let column = -1;
  let size = 0;

  const put = ({ cells }: TableLine, at: number, text: string): void => {
    size += Math.max(1, at + 1 - cells.length);
    checkSize(file, grid.lines.length - 1, size);
    while (cells.length < at) cells.push("");
    cells[at] = text;
  };
  const endCell = (): void => {
    const { attributes, stored, formula } = cell;
    column = attributes.r ? addressOf(attributes.r).column : column + 1;
    if (stored) put(row, column, shown(stored, attributes, book));
    else if (formula && attributes.t !== "str") {
      const reason = `The formula in column ${column + 1} has no value yet. Open the workbook in a spreadsheet and save it.`;
      grid.fault ??= new Problem(reason, { file, line: row.line });
    }
  };
  /** A cell that is merged downwards shows its text beside each of those rows. */
  const fillDown = (range: string): void => {
    const [from, to] = range.split(":").map(addressOf);
    if (!from || !to) return;
    let at = partitionPoint(grid.lines, ({ line }) => line < from.line);
    const text = grid.lines[at]?.line === from.line ? grid.lines[at]?.cells[from.column] : undefined;
    for (let line = grid.lines[++at]; text && line && line.line <= to.line; line = grid.lines[++at]) {
      put(line, from.column, text);
    }
  };

  await archive(part, {
    open(name, attributes) {
      if (name === "c") cell = { attributes };
      else if (name === "mergeCell") fillDown(attributes.ref ?? "");
      else if (name === "row") [row, column] = [{ cells: [], line: Number(attributes.r ?? row.line + 1) }, -1];
    },
    close(name, text, parent) {
      if (name === "v" || isShownText(name, parent)) cell.stored = (cell.stored ?? "") + text;
      else if (name === "f") cell.formula = true;
      else if (name === "c") endCell();
      else if (name === "row" && hasText(row)) grid.lines.push(row);
    },
  });
  return grid;
}

function shown(stored: string, { t: type = "n", s: style = "0" }: Attributes, { strings, show }: Workbook): string {
  if (type === "n" && Number.isFinite(Number(stored))) return show(Number(stored), Number(style));
  if (type === "b") return stored === "0" || stored === "false" ? "FALSE" : "TRUE";
  if (type === "d") return stored.replace(/T00:00:00(\.0+)?Z?$/, "");
  if (type !== "s") return unescaped(stored);
  const text = strings[Number(stored)];
  if (text === undefined) throw new Error("a cell's text is missing");
  return text;
}

/** `B3` is column 1 and line 3. */
function addressOf(reference: string): { column: number; line: number } {
  let column = 0;
  let at = 0;
  for (; reference.charAt(at) >= "A"; at++) column = column * 26 + (reference.charCodeAt(at) % 32);
  return { column: column - 1, line: Number(reference.slice(at)) };
}
