import path from "node:path";
import { Problem } from "../../base/problem";
import { relativePath, resolvePath } from "../../prompts/place";
import { isImportable } from "../importers";
import { besideSuite, freePath } from "../paths";
import { readSuiteFile } from "../schema/parse";
import { amendFile } from "./amend";

/** Adds to the file that a suite names under `key`, and gives the suite one if it has none. Returns that file. */
export async function addToCompanion(
  file: string,
  key: "feedback" | "rulings",
  add: (companion: string) => Promise<void>,
): Promise<string> {
  if (isImportable(file))
    throw new Problem(
      `Only a Burnish suite can keep ${key}, and this file is another tool's. Write a suite for its prompt.`,
      { file },
    );
  const [folder, suffix] = [path.dirname(file), `.${key}.jsonl`];
  const named = (await readSuiteFile(file)).settings[key];
  const target = named === undefined ? freePath(besideSuite(file, suffix), suffix) : resolvePath(folder, named);
  await add(target);
  if (named === undefined) await amendFile(file, { [key]: relativePath(folder, target) });
  return target;
}
