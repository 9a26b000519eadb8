import { Problem } from "../../base/problem";
import type { Row } from "../case";

/** One row of a grid of text, with the line of the file where it starts. */
export interface Line {
  cells: string[];
  line: number;
}

/** Turns a grid into rows of named values, passing over empty rows and a title above the header. */
export function tableRows(grid: readonly Line[], file: string): Row[] {
  const lines = grid.filter((line) => filled(line) > 0);
  const at = headerIndex(lines);
  const header = lines[at];
  if (!header) return [];
  const names = columnNames(header, file);
  return lines.slice(at + 1).map(({ cells, line }) => {
    const location = { file, line };
    if (cells.length > names.length && cells.slice(names.length).some((cell) => cell.trim() !== "")) {
      throw new Problem(
        `This row has ${cells.length} cells and the header has ${names.length}. Put double quotes around a cell that holds the separator, and write a quote inside it as "".`,
        location,
      );
    }
    const entries = names.flatMap((name, column) => (name === "" ? [] : [[name, cells[column] ?? ""] as const]));
    return { values: Object.fromEntries(entries), location };
  });
}

function filled({ cells }: Line): number {
  return cells.filter((cell) => cell.trim() !== "").length;
}

/** A title is a row of one cell above a table of several columns. A lone `input` is a header whatever follows. */
function headerIndex(lines: readonly Line[]): number {
  const sample = lines.slice(0, 50);
  const wide = sample.findIndex((line) => filled(line) > 1);
  if (wide <= 0 || sample.slice(0, wide).some(({ cells }) => cells[0]?.trim().toLowerCase() === "input")) return 0;
  const below = sample.slice(wide);
  return below.length > 1 && below.filter(({ cells }) => cells.length > 1).length >= 0.9 * below.length ? wide : 0;
}

function columnNames({ cells, line }: Line, file: string): string[] {
  const names = cells.map((cell) => cell.trim());
  const twice = names.find((name, column) => name !== "" && names.indexOf(name) !== column);
  if (twice !== undefined) throw new Problem(`Two columns are named "${twice}". Rename one.`, { file, line });
  return names.slice(0, names.findLastIndex((name) => name !== "") + 1);
}
