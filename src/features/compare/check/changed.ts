import { existsSync } from "node:fs";
import path from "node:path";
import { readTextFile } from "../../../base/files/text-file";
import type { Overrides } from "../../../runs/events";
import { isImportable } from "../../../suite/importers";
import { isSuiteName } from "../../../suite/paths";
import { dataFilesOf, filesOf, placesOf } from "../../../suite/places";
import type { ChangedFiles } from "../../../suite/revision/changes";
import { readSuiteFile } from "../../../suite/schema/parse";

/** A template's tag that reads another file. */
const INCLUDES = /\{%[-+]?\s*(?:include|extends|import|from)\b|\{\{~?\s*>/;

/** A quick look that loads no cases. If it says no, the suite sends what it sent before. */
export async function mayHaveChanged(file: string, changed: ChangedFiles): Promise<boolean> {
  if (isImportable(file)) return changed.size > 0;
  const suite = await readSuiteFile(file);
  const data = new Set(dataFilesOf(suite));
  const others = [...changed.keys()].filter((each) => !data.has(each));
  if (others.length === 0) return false;
  const named = new Set([file, ...filesOf(suite)]);
  // A call or a schema can import from any file.
  if (suite.settings.call ?? suite.settings.schema ?? others.some((each) => named.has(each))) return true;
  const sources = await Promise.all(placesOf(suite).map(([, place]) => readTextFile(place.file)));
  return sources.some(({ text }) => INCLUDES.test(text));
}

/** The suites that are gone, and were not renamed. */
export function deletedSuites(changed: ChangedFiles): string[] {
  const suites = [...changed].filter(([file]) => isSuiteName(file));
  const kept = new Set(suites.flatMap(([file, blob]) => (existsSync(file) ? [blob] : [])));
  return suites.flatMap(([file, blob]) => (kept.has(blob) ? [] : file));
}

/** `untested` is a suite whose change cannot be run, as when its prompt is new. */
export type SuiteChange = { kind: "same" | "changed" } | { kind: "untested"; reason: string };

export async function changeOf(file: string, overrides: Overrides): Promise<SuiteChange> {
  const [{ loadWithBase }, { NoBase, sendsOtherwise }] = await Promise.all([
    import("../../../suite/revision/load"),
    import("../../../suite/revision/base"),
  ]);
  try {
    const suite = await loadWithBase(path.resolve(file), { overrides });
    if (suite.base && sendsOtherwise(suite, suite.base)) return { kind: "changed" };
    return suite.untested ? { kind: "untested", reason: suite.untested } : { kind: "same" };
  } catch (error) {
    if (!(error instanceof NoBase)) throw error;
    return { kind: "untested", reason: `The version in ${overrides.base?.name} cannot be run. ${error.reason}` };
  }
}
