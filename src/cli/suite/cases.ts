import { asText } from "../../base/json";
import { count } from "../../base/text/wording";
import { columnsOf, readDataFile } from "../../cases/read-rows";
import { EXIT } from "../exit-codes";
import { colors, harmless, oneLine, print, printJson, table, tell } from "../terminal";

const ROWS_SHOWN = 20;

export async function cases(
  file: string,
  { json, ...options }: { json?: boolean; encoding?: string; sheet?: string },
): Promise<number> {
  const { rows, notices = [] } = await readDataFile(file, { ...options, parsesMessages: true });
  for (const notice of notices) tell(harmless(notice));
  if (json) {
    printJson(rows.map(({ values }) => values));
    return EXIT.done;
  }
  const columns = columnsOf(rows);
  const width = Math.max(12, Math.floor((process.stdout.columns || 120) / columns.length) - 4);
  const shown = rows.slice(0, ROWS_SHOWN).map(({ values }) => columns.map((column) => asText(values[column] ?? "")));
  print(table([columns, ...shown].map((cells) => cells.map((cell) => oneLine(cell, width)))));
  print(colors.dim(`${count(rows.length, "case")}${rows.length > ROWS_SHOWN ? ", which --json lists in full" : ""}.`));
  return EXIT.done;
}
