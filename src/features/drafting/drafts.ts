import { existsSync } from "node:fs";
import path from "node:path";
import { decodeText, readBytes } from "../../base/files/text-file";
import { replaceFile } from "../../base/files/write-out";
import type { JsonObject } from "../../base/json";
import { exactJson } from "../../base/large-integers";
import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import { WRITTEN_BY } from "../../cases/case";
import { withLine } from "../../cases/editing/editor";
import { noRows, readRows } from "../../cases/read-rows";
import { holdsCalls } from "../../cases/traces";
import type { Shell } from "../../engine/execution/shell";
import { keepOutOfGit } from "../../jobs/keep-out-of-git";
import { relativePath, resolvePath } from "../../prompts/place";
import { dataIfAny } from "../../suite/bare";
import { allRulesOf } from "../../suite/checks/flavours";
import { isImportable } from "../../suite/importers";
import { besideSuite, freePath } from "../../suite/paths";
import { readSuiteFile, type SuiteFile } from "../../suite/schema/parse";
import { amendFile } from "../../suite/writing/amend";
import { generate, writeFirstPrompt } from "./generate";
import { label } from "./labelling";

/** Adds drafted or labelled cases to a suite, for the editor. */

const SUFFIX = ".cases.jsonl";
const LABELLED_SUFFIX = ".labelled.jsonl";

export interface DraftingStatus {
  /** Burnish may rewrite a file of `drafted` cases, and never a user's `own`. */
  cases: "none" | "drafted" | "own";
  hasFeedback: boolean;
  /** The suite says what its prompt is for. */
  hasIntent: boolean;
}

/** The suite's file of cases, if those are drafted. */
async function draftsOf({ file, settings: { data } }: SuiteFile): Promise<string | undefined> {
  const table = typeof data === "string" && data.endsWith(".jsonl") && resolvePath(path.dirname(file), data);
  // Drafts are small, and a log may take long to read.
  if (!table || !existsSync(table) || (await holdsCalls(table))) return undefined;
  const rows = await readRows(table).catch(noRows);
  return rows.length === 0 || rows.some(({ values }) => WRITTEN_BY.column in values) ? table : undefined;
}

/** `undefined` for a suite that cases cannot be drafted into. */
export async function draftingStatusOf(file: string): Promise<DraftingStatus | undefined> {
  const suite = isImportable(file) ? undefined : await readSuiteFile(file);
  if (!suite || suite.settings.evaluator) return undefined;
  const { data, feedback, objective } = suite.settings;
  return {
    cases: data === undefined ? "none" : (await draftsOf(suite)) ? "drafted" : "own",
    hasFeedback: feedback !== undefined,
    hasIntent: objective !== undefined || allRulesOf(suite.settings).length > 0,
  };
}

/** Adds drafted cases to a suite. If the suite has the user's own cases, the drafts go to a separate file. */
export async function draftInto(
  file: string,
  { count, intent }: { count: number; intent?: string },
  shell: Shell,
): Promise<{ table: string; shortfall: string | undefined } | undefined> {
  await amendFile(file, { objective: intent });
  await writeFirstPrompt(file);
  const generated = await generate(file, { count, cache: true }, shell);
  if (!generated) return undefined;
  const suite = await readSuiteFile(file);
  const old = await draftsOf(suite);
  const hasOwn = !old && (await dataIfAny(suite))?.rows.some(({ group }) => group === undefined);
  const table = old ?? freePath(besideSuite(file, SUFFIX), SUFFIX);
  await appendRows(table, generated.rows);
  if (!hasOwn) await amendFile(file, { data: relativePath(path.dirname(file), table), ...generated.settings });
  return { table, shortfall: generated.shortfall };
}

/** Labels a sample of a suite's log, and adds it to the cases that were labelled before. */
export async function labelInto(
  file: string,
  count: number,
  shell: Shell,
): Promise<{ summary: string; notices: string[] } | undefined> {
  const { data, unlabelled } = (await readSuiteFile(file)).settings;
  const old = unlabelled !== undefined && typeof data === "string" && resolvePath(path.dirname(file), data);
  if (!old && typeof data !== "string")
    throw new Problem('A sample is picked from one file. Name it as "data".', { file });
  if (old && !old.endsWith(".jsonl"))
    throw new Problem('More cases are added only to a .jsonl file. Run "burnish label", and add its rows.', {
      file: old,
    });
  const labelled = await label(file, { count, cache: true }, shell);
  if (!labelled) return undefined;
  const table = old || freePath(besideSuite(file, LABELLED_SUFFIX), LABELLED_SUFFIX);
  await appendRows(table, [...labelled.ownRows, ...labelled.rows]);
  await keepOutOfGit(table);
  await amendFile(file, labelled.settingsFor(table));
  return { summary: labelled.summary, notices: labelled.notices };
}

async function appendRows(file: string, rows: readonly JsonObject[]): Promise<void> {
  const before = existsSync(file) ? decodeText(await readBytes(file, LIMITS.dataBytes), file).text : "";
  await replaceFile(
    file,
    rows.reduce<string>((text, row) => withLine(text, exactJson(row)), before),
  );
}
