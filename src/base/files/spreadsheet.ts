import { stringify } from "csv-stringify/sync";

const FORMULA = /^[=+\-@\t\r]/;

/**
 * CSV in which a spreadsheet runs no cell as a formula. `guard` is put before a cell that starts like a formula. An
 * apostrophe is the convention. A space suits a file that Burnish reads back, since it changes the text least.
 */
export function asCsv(rows: readonly (readonly string[])[], guard: "'" | " ", delimiter = ","): string {
  const safe = (cell: string): string =>
    FORMULA.test(cell) && !Number.isFinite(Number(cell)) ? `${guard}${cell}` : cell;
  return stringify(
    rows.map((row) => row.map(safe)),
    { delimiter, quoted_match: /^\s|\s$|[;,\t]/ },
  );
}
