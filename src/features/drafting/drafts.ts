import { existsSync } from "node:fs";
import path from "node:path";
import { digest } from "../../base/digest";
import type { JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { bulleted } from "../../base/text/wording";
import { isModelWritten } from "../../cases/case";
import { columnsOf, noRows, readRows } from "../../cases/read-rows";
import { writeRows } from "../../cases/write-rows";
import type { Shell } from "../../engine/execution/shell";
import { relativePath, resolvePath } from "../../prompts/place";
import { dataIfAny } from "../../suite/bare";
import { allRulesOf } from "../../suite/checks/flavours";
import { isImportable } from "../../suite/importers";
import { besideSuite, freePath } from "../../suite/paths";
import { readSuiteFile, type SuiteFile } from "../../suite/schema/parse";
import { amendFile } from "../../suite/writing/amend";
import { generate, writeFirstPrompt } from "./generate";

/** A suite's drafted cases and rules, as the editor's grid reads and writes them. */

const SUFFIX = ".cases.jsonl";

export interface DraftingStatus {
  /** Burnish may rewrite a file of `drafted` cases, and never a user's `own`. */
  cases: "none" | "drafted" | "own";
  hasFeedback: boolean;
  /** The suite says what its prompt is for. */
  hasIntent: boolean;
}

export interface Drafts {
  /** Changes whenever the cases or the suite do. */
  version: string;
  file: string;
  columns: string[];
  rows: JsonObject[];
  /** One rule on each line. */
  rules: string;
  /** Whether the judge grades by the rules. If not, only the reflector reads them. */
  judged: boolean;
  checks: string[];
}

async function tableOf({
  file,
  settings: { data },
}: SuiteFile): Promise<{ file: string; rows: JsonObject[] } | undefined> {
  const table = typeof data === "string" && data.endsWith(".jsonl") && resolvePath(path.dirname(file), data);
  if (!table || !existsSync(table)) return undefined;
  const rows = await readRows(table).catch(noRows);
  return rows.length === 0 || rows.some(isModelWritten)
    ? { file: table, rows: rows.map(({ values }) => values) }
    : undefined;
}

/** `undefined` for a suite that cases cannot be drafted into. */
export async function draftingStatusOf(file: string): Promise<DraftingStatus | undefined> {
  const suite = isImportable(file) ? undefined : await readSuiteFile(file);
  if (!suite || suite.settings.evaluator) return undefined;
  const { data, feedback, objective } = suite.settings;
  return {
    cases: data === undefined ? "none" : (await tableOf(suite)) ? "drafted" : "own",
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
  const old = await tableOf(suite);
  const hasOwn = !old && (await dataIfAny(suite))?.rows.some(({ group }) => group === undefined);
  const table = old?.file ?? freePath(besideSuite(file, SUFFIX), SUFFIX);
  await writeRows(table, [...(old?.rows ?? []), ...generated.rows]);
  if (!hasOwn) await amendFile(file, { data: relativePath(path.dirname(file), table), ...generated.settings });
  return { table, shortfall: generated.shortfall };
}

export async function readDrafts(file: string): Promise<Drafts | undefined> {
  const suite = await readSuiteFile(file);
  const table = await tableOf(suite);
  if (!table) return undefined;
  const { rules, flavours, background = "", checks } = suite.settings;
  const judged = (rules ?? flavours) !== undefined;
  return {
    ...table,
    version: digest([table.rows, rules, background]),
    columns: columnsOf(table.rows.map((values) => ({ values }))),
    rules: judged ? (rules ?? []).join("\n") : background.replace(/^- /gm, ""),
    judged,
    checks: checks?.map(({ type }) => type) ?? [],
  };
}

/** Refuses if the files are no longer those of `version`. Returns the new version. */
export async function saveDrafts(
  file: string,
  { version, rows, rules }: Pick<Drafts, "version" | "rows" | "rules">,
): Promise<string> {
  const old = await readDrafts(file);
  if (old?.version !== version)
    throw new Problem(
      "The cases or the rules changed outside the grid, so your last edit was not saved. Make it again.",
      { file },
    );
  await writeRows(old.file, rows);
  const lines = rules.split("\n").flatMap((line) => line.trim() || []);
  if (rules !== old.rules)
    await amendFile(file, old.judged ? { rules: lines } : { background: bulleted(lines) || "None." });
  return (await readDrafts(file))?.version ?? "";
}
