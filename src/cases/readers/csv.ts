import { CsvError, parse } from "csv-parse/sync";
import { groupBy } from "../../base/lists";
import { Problem } from "../../base/problem";
import type { Row } from "../case";
import { type Line, tableRows } from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
const SAMPLE_RECORDS = 50;

export function readCsv(text: string, file: string): Row[] {
  const hint = /^"?sep=(.)"?[^\S\r\n]*(?=[\r\n])/i.exec(text);
  const body = text.slice(hint?.[0].length ?? 0).replace(/\r\n?/g, "\n");
  const delimiter = hint?.[1] ?? guessDelimiter(body, file.toLowerCase().endsWith(".tsv") ? "\t" : ",");
  return tableRows(readLines(body, delimiter, file), file);
}

function readLines(text: string, delimiter: string, file: string, limit?: number): Line[] {
  const lines: Line[] = [];
  let next = 1;
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      // People type `a, "b, c"`: a quote after the space still opens a cell.
      ltrim: text.slice(0, 500).split("\n", 1)[0]?.includes(`${delimiter} `),
      to: limit,
      on_record: (cells: string[], { lines: last }) => {
        lines.push({ cells, line: next });
        next = last + 1;
        return cells;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (limit) return lines;
    throw new Problem('A quote opens in this row and never closes. Close it, and write a quote inside a cell as "".', {
      file,
      line: next,
    });
  }
  return lines;
}

/** The delimiter that cuts the most rows into the same number of cells as some early row that could be the header. */
function guessDelimiter(text: string, likely: string): string {
  const fit = (delimiter: string): number => {
    const widths = readLines(text.slice(0, 200_000), delimiter, "", SAMPLE_RECORDS)
      .filter(({ cells }) => cells.some((cell) => cell.trim() !== ""))
      .map(({ cells }) => cells.length);
    const header = widths.findIndex((width) => width > 1);
    if (header < 0) return 0;
    // A delimiter that splits the very first row is far likelier than one that first shows up in the data.
    const agreeing = groupBy(widths, (width) => width).get(widths[header] ?? 0)?.length ?? 0;
    return agreeing / widths.length + (header === 0 ? 0.5 : 0);
  };
  return [likely, ...DELIMITERS]
    .map((delimiter) => ({ delimiter, fit: fit(delimiter) }))
    .reduce((best, each) => (each.fit > best.fit && each.fit > 0.5 ? each : best)).delimiter;
}
