import path from "node:path";
import { isWithin } from "../../base/files/paths";
import { Problem } from "../../base/problem";
import { HISTORY, WRITTEN_BY } from "../../cases/case";
import { LABELLED_BY } from "../../cases/provenance";
import { customProgram } from "../../programs/custom";
import type { ScratchProject } from "../../programs/custom/scratch";
import type { Part } from "../../prompts/part";
import { resolvePath } from "../../prompts/place";
import { familyOfSetting } from "../../providers/settings/other-makers";
import { storeFor } from "../../runs/store";
import { existingFile } from "../cases/data";
import { CHECKS_COLUMN } from "../checks/case-checks";
import { readUnfilled } from "../parts";
import type { SuiteFile } from "../schema/parse";
import type { ProgramReader } from "./kind";

/** What is copied for the command under `key`, with the suite's folder, where it runs. */
export function scratchProjectOf(
  suite: SuiteFile,
  key: "program" | "evaluator",
  setting: { root?: string; include: readonly string[] },
  parts: readonly Part[],
): ScratchProject & { folder: string } {
  const folder = path.dirname(suite.file);
  const existing = (spelled: string): string => existingFile(suite, resolvePath(folder, spelled), [key]);
  const root = setting.root === undefined ? path.dirname(storeFor(suite.file)) : existing(setting.root);
  const outside = [folder, ...parts.map(({ place }) => place.file)].find((file) => !isWithin(root, file));
  if (outside)
    throw new Problem(
      `${outside} is outside ${root}, the folder that is copied. Name one that holds it as "root".`,
      suite.at(key),
    );
  return { root, folder, parts, include: setting.include.map(existing) };
}

export const readCustomProgram: ProgramReader = async (suite, data, reading) => {
  const { program: setting, budget, model, embedder } = suite.settings;
  if (!setting) throw new Error("This suite has no program.");
  const refuse = (why: string): Problem => new Problem(why, suite.at("program"));
  if (reading.trusted === false)
    throw refuse("A program is code, and the workspace is not trusted. Trust it to run this one.");
  if (setting.agent && typeof budget !== "string" && budget.usd !== undefined)
    throw refuse(
      "An agent calls its own model, so its dollars cannot be capped. Cap calls, of which each of its runs is one.",
    );
  if (setting.agent && data.input === undefined)
    throw refuse('An agent gets a case\'s "input". Add that column, or name one with "input: COLUMN".');

  const parts = await readUnfilled(suite, reading);
  const isOurs = (column: string): boolean =>
    column === CHECKS_COLUMN ||
    column === WRITTEN_BY.column ||
    column === LABELLED_BY.column ||
    (column === HISTORY && !data.rows.some(({ values }) => values[HISTORY]));
  const program = customProgram({
    ...setting,
    ...scratchProjectOf(suite, "program", setting, parts),
    unsaved: reading.unsaved,
    columns: data.columns.filter((column) => !isOurs(column)),
    request: setting.agent ? data.input : undefined,
    relays: !reading.asWritten,
    family: familyOfSetting({ ...model, name: reading.model ?? model?.name }),
    embeds: (embedder?.baseUrl ?? embedder?.provider) !== undefined,
    maxCalls: Math.max(setting.calls, setting.maxCalls),
  });
  return { program, parts, messages: [] };
};
