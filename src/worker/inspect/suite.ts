import { stat } from "node:fs/promises";
import { LIMITS } from "../../base/limits";
import { readTextFile } from "../../base/text-file";
import type { OpenSuite } from "../../suite/language/files";
import type { TypedSuite } from "../protocol";

/** A suite that is being typed, with a way to read the files that it names as the user sees them. */
export function withSources({ file, text, unsaved }: TypedSuite): OpenSuite {
  return { file, text, sourceOf: async (named) => unsaved.get(named) ?? onDisk(named) };
}

async function onDisk(file: string): Promise<string | undefined> {
  const found = await stat(file).catch(() => undefined);
  // A pipe would never end. A folder is left to `readTextFile`, which has the words for it.
  if (!found || (!found.isDirectory() && (!found.isFile() || found.size > LIMITS.sourceBytes))) return undefined;
  return (await readTextFile(file)).text;
}
