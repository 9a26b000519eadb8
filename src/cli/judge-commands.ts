import path from "node:path";
import { asText } from "../base/json";
import { Problem } from "../base/problem";
import { count } from "../base/wording";
import { columnsOf, readRows } from "../cases/read-rows";
import { draftEvaluator } from "../jobs/draft-evaluator";
import { agreementOf, agreementRows, confusionOf, confusionRows } from "../runs/agreement";
import { unknownName } from "../suite/check-faults";
import { type JudgeChoices, writeJudge } from "../suite/write-judge";
import { EXIT } from "./exit-codes";
import { modelFor } from "./init";
import { type RunFlags, start } from "./run-commands";
import { inTerminal } from "./surroundings";
import { harmless, print, printJson, table, tell } from "./terminal";

const MOST_LABELS = 50;

export async function align(
  data: string,
  flags: RunFlags & Omit<JudgeChoices, "data" | "model" | "budget">,
): Promise<number> {
  const { label, output, reference, show, question, model, baseUrl, budget = "light" } = flags;
  const choices = { label, output, reference, show, question, budget, model: modelFor(model, baseUrl) };
  const suite = await writeJudge(process.cwd(), { ...choices, data: path.resolve(data) });
  tell(`Wrote ${path.basename(suite)} and its prompt. After an edit, run: burnish optimize ${path.basename(suite)}`);
  return start("optimize", suite, { ...flags, model: undefined, baseUrl: undefined, budget: undefined });
}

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

export async function writeEvaluator(suite: string, { json, yes, model, baseUrl }: RunFlags): Promise<number> {
  const file = await inTerminal(path.dirname(suite), yes === true, (surroundings) =>
    draftEvaluator(suite, { model, baseUrl }, surroundings),
  );
  if (json) printJson({ file });
  else
    print(
      `Wrote ${path.relative("", file ?? "")}. A model wrote it, so read it first. Then run: burnish optimize ${suite}`,
    );
  return EXIT.done;
}
