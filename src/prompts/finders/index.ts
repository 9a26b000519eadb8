import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import { isStackOverflow } from "../../base/stack-overflow";
import { bytes } from "../../base/text/wording";
import type { Found } from "../found";
import type { DataPath } from "../literals/literal";
import { isOtherCode, isSourceCode } from "../literals/syntaxes";
import { findAcrossCells } from "./cells";
import { findInCode } from "./code";
import { findInData } from "./data";

/** Every named string of a code, notebook or data file in source order, or `undefined` for any other file. */
export async function findInSource(file: string, source: string): Promise<Found[] | undefined> {
  if (/\.ipynb$/i.test(file)) {
    return withinLimits(file, source, async () => (await import("./notebook")).findInNotebook(file, source));
  }
  if (!isSourceCode(file) || isOtherCode(file)) return undefined;
  return withinLimits(
    file,
    source,
    async () => (await findInCode(file, source)) ?? (await findInData(file, source))?.map(({ found }) => found),
  );
}

/**
 * Every named string of a notebook that is open in the editor. `cells` has "" for a cell that is not code. Each slot's
 * offsets are relative to its cell.
 */
export function findInCells(file: string, cells: readonly string[]): Promise<(Found & { cell: number })[]> {
  return withinLimits(file, cells.join(""), () => findAcrossCells(file, cells));
}

/** The string at a key path of a JSON, YAML or TOML file. */
export async function findAtKeyPath(file: string, source: string, path: DataPath): Promise<Found | undefined> {
  const all = await withinLimits(file, source, () => findInData(file, source));
  return all?.find(({ keys }) => keys.length === path.length && keys.every((key, at) => `${key}` === `${path[at]}`))
    ?.found;
}

async function withinLimits<T>(file: string, source: string, find: () => Promise<T>): Promise<T> {
  if (Buffer.byteLength(source) > LIMITS.sourceBytes) {
    const reason = `The file is over ${bytes(LIMITS.sourceBytes)}, the limit for finding prompts. Move the prompt to a smaller file.`;
    throw new Problem(reason, { file });
  }
  try {
    return await find();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new Problem("An expression here is nested too deeply to read. Move the prompt to another file.", { file });
  }
}
