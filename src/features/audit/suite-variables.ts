import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import { digest } from "../../base/digest";
import { unlessBroken } from "../../base/problem";
import { SCHEMA_VARIABLE } from "../../programs/single-call";
import type { Found } from "../../prompts/found";
import { columnFor } from "../../prompts/templates/bind";
import { foldersUpTo } from "../../runs/store";
import { dataIfAny } from "../../suite/bare";
import { loggedMessages } from "../../suite/cases/data";
import { columnsForPrompt } from "../../suite/cases/unused-columns";
import { filesOf, placesOf } from "../../suite/places";
import { readSuiteFile, type SuiteFile } from "../../suite/schema/parse";
import type { VariableSource } from "./variable-sources";

/** Finds the suites that use a prompt's file, and the columns that they offer for its variables. */

/** The suites that name a file, from its folder up to its repository's root. */
export async function suitesNaming(file: string): Promise<SuiteFile[]> {
  const suites: SuiteFile[] = [];
  for (const folder of foldersUpTo(path.dirname(file))) {
    const names = (await readdir(folder).catch(() => [])).filter((name) => /\.burnish\.ya?ml$/.test(name));
    for (const name of names) {
      const suite = await readSuiteFile(path.join(folder, name)).catch(unlessBroken);
      if (suite && placesOf(suite).some(([, place]) => place.file === file)) suites.push(suite);
    }
  }
  return suites;
}

/** Whether the suite's parts are these messages and no others. */
export function isSuiteOf(suite: SuiteFile, file: string, messages: readonly Found[]): boolean {
  const names = messages.flatMap(({ name, conversation }) => [name, conversation?.name]);
  const has = ({ file: own, name, anchor }: ReturnType<typeof placesOf>[number][1]): boolean =>
    own === file && !anchor && (name === undefined || names.includes(name));
  return !suite.settings.evaluator && placesOf(suite).every(([, place]) => has(place));
}

/** A cache of each suite's columns. They are needed at each pause in typing, and a data file may be large. */
const columnsRead = new Map<string, { stamp: string; columns: string[] | undefined }>();

async function columnsOf(suite: SuiteFile): Promise<string[] | undefined> {
  const tables = filesOf(suite).slice(placesOf(suite).length);
  const times = await Promise.all(tables.map(async (file) => (await stat(file).catch(() => undefined))?.mtimeMs));
  const stamp = digest([suite.settings, times]);
  const known = columnsRead.get(suite.file);
  if (known?.stamp === stamp) return known.columns;
  const data = await dataIfAny(suite).catch(unlessBroken);
  // A logged request has the variables' values in its own text.
  const columns = data?.rows.some((row) => row.call ?? loggedMessages(row, data)) ? undefined : data?.columns;
  columnsRead.set(suite.file, { stamp, columns });
  return columns;
}

export async function supplyOf(suite: SuiteFile): Promise<VariableSource | undefined> {
  const { variables = {}, schema, data, values, prompt, ...rest } = suite.settings;
  const names = await columnsOf(suite);
  // Where a program, its call or an earlier step fills variables, the cases do not say which there are.
  if (!names || Array.isArray(variables) || rest.program || rest.call || rest.steps) return undefined;
  const mapped = new Map(Object.entries(variables));
  return {
    by: path.basename(suite.file),
    names,
    fills: (name) => (schema && name === SCHEMA_VARIABLE ? name : (mapped.get(name) ?? columnFor(name, names))),
    meant: columnsForPrompt(names, suite.settings).flatMap((name) => (name.toLowerCase() === "input" ? [] : { name })),
  };
}
