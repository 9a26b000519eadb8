import { isObject, type JsonObject } from "../../base/json";
import { unlessBroken } from "../../base/problem";
import { changeRow, keyOfRow, storedRows } from "../../cases/editing";
import { loadBare } from "../../suite/bare";
import { feedbackOf } from "../../suite/cases/data";
import { readSuiteFile } from "../../suite/schema/parse";

/** The prompt's variables that some rated conversation has no value for, since they were added after it. */
export async function newVariablesOf(file: string, trusted: boolean): Promise<string[]> {
  // The run says what is wrong with a suite that does not load.
  const suite = await loadBare(file, { trusted }).catch(unlessBroken);
  const rated = suite ? await feedbackOf(suite) : [];
  return (suite?.fields ?? []).filter(
    (field) =>
      !suite?.program.optional.includes(field) &&
      suite?.settings.values?.[field] === undefined &&
      rated.some(({ values }) => values[field] === undefined),
  );
}

/** Gives these values to every rated conversation that lacks them. */
export async function fillFeedback(file: string, given: JsonObject): Promise<void> {
  const [first] = await feedbackOf(await readSuiteFile(file));
  if (!first) return;
  const edited = { file: first.location.file };
  for (const [at, row] of (await storedRows(edited)).entries())
    await changeRow(edited, keyOfRow(row, at), ({ values }) => ({
      values: { ...given, ...(isObject(values) && values) },
    }));
}
