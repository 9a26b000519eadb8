import { stringify } from "csv-stringify/sync";

const FORMULA = /^[=+\-@\t\r]/;

/**
 * A table in which a spreadsheet runs no cell. `guard` goes before a text that starts like a formula: an apostrophe is
 * the convention, and a space is for a file that is read back, where it changes least.
 */
export function asCsv(rows: readonly (readonly string[])[], guard: "'" | " ", delimiter = ","): string {
  const safe = (cell: string): string =>
    FORMULA.test(cell) && !Number.isFinite(Number(cell)) ? `${guard}${cell}` : cell;
  return stringify(
    rows.map((row) => row.map(safe)),
    { delimiter, quoted_match: /^\s|\s$|[;,\t]/ },
  );
}
