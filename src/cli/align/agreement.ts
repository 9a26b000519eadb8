import { asText } from "../../base/json";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { columnsOf, readRows } from "../../cases/read-rows";
import { unknownName } from "../../checks/unknown-name";
import { agreementOf, agreementRows, confusionOf, confusionRows } from "../../features/align/agreement";
import { EXIT } from "../exit-codes";
import type { RunFlags } from "../runs/start";
import { harmless, print, printJson, table } from "../terminal";

const MOST_LABELS = 50;

/** How far two columns of labels agree, on the rows that have both. */
export async function agreement(file: string, first: string, second: string, { json }: RunFlags): Promise<number> {
  const rows = await readRows(file);
  const unknown = unknownName([first, second], columnsOf(rows), "column");
  if (unknown) throw new Problem(unknown, { file });
  // A table's tools write 1 as 1.0 in a column that has gaps.
  const labelOf = (cell: Parameters<typeof asText>[0] | undefined): string =>
    asText(cell ?? "")
      .trim()
      .replace(/^(\d+)\.0$/, "$1");
  const pairs = rows
    .map(({ values }) => [labelOf(values[first]), labelOf(values[second])] as const)
    .filter((pair) => !pair.includes(""));
  const labels = [...new Set(pairs.flat())].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  if (labels.length === 0 || labels.length > MOST_LABELS)
    throw new Problem(
      `These columns have ${count(labels.length, "label")} in the rows that fill both. Name two columns of labels.`,
      { file },
    );
  const confusion = confusionOf(pairs, labels);
  if (json) printJson({ labels, ...agreementOf(confusion), confusion: confusion.map((row) => row.slice(0, -1)) });
  else
    print(
      harmless(
        [
          `On ${count(pairs.length, "row")}:`,
          table(agreementRows(labels, [confusion], 4)),
          "",
          table(confusionRows(labels, confusion, `${first} ↓ ${second} →`)),
        ].join("\n"),
      ),
    );
  return EXIT.done;
}
