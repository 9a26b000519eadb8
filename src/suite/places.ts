import path from "node:path";
import { type Place, parsePlace, resolvePath } from "../prompts/place";
import { isSourceCode } from "../prompts/selection";
import type { SuiteFile } from "./schema/parse";

/** The name of a suite's only part. */
const SINGLE = "prompt";

/** Where each of a suite's parts lives, by the part's name. */
export function placesOf({ file, settings: { prompt, selections = {}, evaluator } }: SuiteFile): [string, Place][] {
  return Object.entries(typeof prompt === "string" ? { [SINGLE]: prompt } : prompt).map(([part, spelled]) => {
    const place = parsePlace(spelled, path.dirname(file));
    const anchor =
      place.name !== undefined && Object.hasOwn(selections, place.name) ? selections[place.name] : undefined;
    // To an evaluator, a source file with no name after it is the whole file.
    if (evaluator && place.name === undefined && isSourceCode(place.file))
      return [part, { ...place, anchor: { after: "", verbatim: true } }];
    return [part, anchor ? { ...place, anchor } : place];
  });
}

/** The files that a suite's cases come from. */
export function dataFilesOf({ file, settings: { data = [], feedback } }: SuiteFile): string[] {
  const sources = typeof data === "string" || Array.isArray(data) ? [data] : Object.values(data);
  return [...sources, feedback].flatMap((source) =>
    typeof source === "string" ? resolvePath(path.dirname(file), source) : [],
  );
}

/** The files that a suite names: of its prompt, data, tools and call. */
export function filesOf(suite: SuiteFile): string[] {
  const { tools, call } = suite.settings;
  const tables = [...dataFilesOf(suite), ...(tools?.file ? [resolvePath(path.dirname(suite.file), tools.file)] : [])];
  const caller = call === undefined ? [] : [parsePlace(call, path.dirname(suite.file)).file];
  return [...placesOf(suite).map(([, { file }]) => file), ...tables, ...caller];
}
