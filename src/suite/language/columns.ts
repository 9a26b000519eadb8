import { stat } from "node:fs/promises";
import { unlessBroken } from "../../base/problem";
import type { KeyPath } from "../../base/yaml/value";
import { columnsOf } from "../../cases/read-rows";
import { readData } from "../cases/data";
import { dataFilesOf } from "../places";
import type { SuiteFile } from "../schema/parse";

/** More data than this is too slow to read at each pause in the typing. */
const MOST_DATA_BYTES = 5_000_000;

export async function hasLittleData(suite: SuiteFile): Promise<boolean> {
  const sizes = await Promise.all(
    dataFilesOf(suite).map(async (file) => (await stat(file).catch(() => undefined))?.size ?? 0),
  );
  return sizes.every((size) => size <= MOST_DATA_BYTES);
}

/** Whether the value at a key path is the name of a column. */
export function namesColumn([section, key, ...rest]: KeyPath): boolean {
  if (rest.length > 0) return false;
  if (section === "input" || section === "expected") return key === undefined;
  return section === "files" || (section === "variables" && typeof key === "string");
}

/** All the columns of a suite's cases, or none if they cannot be read. */
export async function columnsIn(suite: SuiteFile): Promise<string[]> {
  const settings = { ...suite.settings, input: undefined, expected: undefined };
  const data = (await hasLittleData(suite)) ? await readData({ ...suite, settings }).catch(unlessBroken) : undefined;
  return columnsOf(data?.rows ?? []);
}
