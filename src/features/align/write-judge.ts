import path from "node:path";
import { asText } from "../../base/json";
import { Problem } from "../../base/problem";
import { columnsOf, readRows } from "../../cases/read-rows";
import { unknownName } from "../../checks/unknown-name";
import { freePath, SUITE_SUFFIX } from "../../suite/paths";
import type { SuiteDraft } from "../../suite/schema";
import { createFile, writeSuite } from "../../suite/writing/write";

/** What a user chooses for a judge that is to agree with people's labels. */
export interface JudgeChoices extends Pick<SuiteDraft, "model" | "budget"> {
  data: string;
  /** The columns: of the labels, of what was labelled, of what that is measured against, and others to show. */
  label: string;
  output: string;
  reference?: string;
  show?: string[];
  /** What the labels answer, in the user's words. */
  question: string;
}

const MOST_LABELS = 20;

/** Writes a first prompt for the judge, and the suite that aligns it. Returns the suite. */
export async function writeJudge(
  folder: string,
  { data, label, output, reference, show = [], question, ...rest }: JudgeChoices,
): Promise<string> {
  const rows = await readRows(data);
  const shown = [...new Set([...show, ...(reference === undefined ? [] : [reference]), output])];
  const labels = [...new Set(rows.map(({ values }) => asText(values[label] ?? "").trim()))]
    .filter(Boolean)
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const fault =
    unknownName([label, ...shown], columnsOf(rows), "column") ??
    (shown.includes(label)
      ? `The judge would be shown "${label}", which is its answer. Show it other columns.`
      : undefined) ??
    (labels.length < 2 || labels.length > MOST_LABELS
      ? `A judge picks among 2 to ${MOST_LABELS} labels, and "${label}" has ${labels.length}. Name the column of labels.`
      : undefined);
  if (fault) throw new Problem(fault, { file: data });

  const file = freePath(path.join(folder, "judge.md"), ".md");
  const suite = freePath(file.replace(/\.md$/, SUITE_SUFFIX), SUITE_SUFFIX);
  const variables = shown.map(
    (column) => [column.replace(/[^\p{L}\p{N}_]+/gu, "_").replace(/^(?=\d)/, "_"), column] as const,
  );
  const renamed = variables.filter(([name, column]) => name !== column);
  const material = variables.map(([name, column]) => `${column}: {{${name}}}`).join("\n");
  await createFile(
    file,
    `${question.trim()}\nAnswer with exactly one of these, and nothing else: ${labels.join(", ")}\n\n${material}\n`,
  );
  await writeSuite(
    suite,
    { file },
    {
      ...rest,
      data,
      expected: label,
      align: { output, reference },
      variables: renamed.length > 0 ? Object.fromEntries(renamed) : undefined,
    },
  );
  return suite;
}
