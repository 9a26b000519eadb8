import type { JsonObject } from "../../base/json";
import { sum } from "../../base/lists";
import { Problem } from "../../base/problem";
import { shortened } from "../../base/text/wording";
import type { Row } from "../case";
import { isBlank, SAMPLE_ROWS, type TableLine } from "./header";
import { checkSize } from "./reader";

/** Turns the lines below a header into rows of named values. */
export function tableRows(header: TableLine, below: readonly TableLine[], file: string): Row[] {
  const names = columnNames(header, file);
  checkSize(file, below.length, below.length * names.length);
  // Files that were joined end to end repeat their header.
  const lines = below.filter(({ cells }) => names.length < 2 || !names.every((name, at) => cells[at]?.trim() === name));
  refuseUnits(lines, file);
  refuseTotals(lines, file);
  // Data frames write their row numbers under an empty name.
  const numbered = names[0] === "" && lines.every(({ cells }) => /^\d+$/.test(cells[0] ?? ""));
  // Defining the keys first makes even a column named `__proto__` an ordinary one.
  const empty: JsonObject = Object.fromEntries(names.filter((name) => name !== "").map((name) => [name, ""]));

  return lines.map(({ cells, line }) => {
    const values = { ...empty };
    const location = { file, line };
    cells.forEach((cell, column) => {
      const name = names[column];
      if (name) values[name] = cell;
      else if (!isBlank(cell) && !(numbered && column === 0)) {
        throw new Problem(
          `"${shortened(cell, 60)}" stands in column ${column + 1}, which has no name on line ${header.line}. Name the column, or empty it.`,
          location,
        );
      }
    });
    return { values, location };
  });
}

function columnNames({ cells, line }: TableLine, file: string): string[] {
  const names = cells.map((cell) => cell.trim());
  const seen = new Set<string>();
  for (const name of names.filter((each) => each !== "")) {
    if (seen.has(name)) throw new Problem(`Two columns are named "${name}". Rename one.`, { file, line });
    seen.add(name);
  }
  return names.slice(0, names.findLastIndex((name) => name !== "") + 1);
}

/**
 * Refuses a row of units: a first row that has text only above columns of numbers, and leaves the other columns empty.
 */
function refuseUnits(lines: readonly TableLine[], file: string): void {
  const [first, ...rest] = lines.slice(0, SAMPLE_ROWS);
  if (!first?.cells.some(isBlank) || rest.length < 2) return;
  const isNumber = (cell = ""): boolean => !isBlank(cell) && Number.isFinite(Number(cell));
  const isUnit = (cell: string, column: number): boolean =>
    !isNumber(cell) && rest.every(({ cells }) => isNumber(cells[column]));
  if (first.cells.every((cell, column) => isBlank(cell) || isUnit(cell, column))) {
    throw new Problem("This row gives the columns' units, and is not a case. Delete it.", { file, line: first.line });
  }
}

/** Refuses a spreadsheet's row of totals: a last row that is labelled as a total, and does add up a column. */
function refuseTotals(lines: readonly TableLine[], file: string): void {
  const last = lines.at(-1);
  if (!last?.cells.some((cell) => /^\s*(grand )?(total|sum)s?:?\s*$/i.test(cell)) || lines.length < 3) return;
  const addsUp = (cell: string, column: number): boolean => {
    const total = sum(lines.slice(0, -1).map(({ cells }) => Number(cells[column] ?? "")));
    return total !== 0 && Math.abs(total - Number(cell)) < 0.01;
  };
  if (last.cells.some(addsUp)) {
    throw new Problem("This row is the total of those above, not a case. Delete it.", { file, line: last.line });
  }
}
