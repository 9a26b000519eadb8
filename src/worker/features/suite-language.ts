import { stat } from "node:fs/promises";
import { readTextFile } from "../../base/files/text-file";
import { LIMITS } from "../../base/limits";
import { completionsAt } from "../../suite/language/complete";
import { diagnose } from "../../suite/language/diagnose";
import type { OpenSuite } from "../../suite/language/files";
import { hoverAt } from "../../suite/language/hover";
import type { CallContext } from "../call-context";
import type { UnsavedFiles } from "../inspect/open-file";

/** A suite as the editor has it. */
export interface EditedSuite {
  file: string;
  text: string;
  unsaved: UnsavedFiles;
}

export const calls = ({ defaults }: CallContext) => ({
  completionsAt: (suite: EditedSuite, offset: number) => completionsAt(withSources(suite, defaults), offset),
  diagnose: (suite: EditedSuite) => diagnose(withSources(suite, defaults)),
  hoverAt,
});

/** Adds a way to read the files that the suite names, with their unsaved changes. */
function withSources({ file, text, unsaved }: EditedSuite, { trusted, profiles }: CallContext["defaults"]): OpenSuite {
  return {
    file,
    text,
    trusted,
    unsaved,
    profiles: Object.keys(profiles ?? {}),
    sourceOf: async (named) => unsaved.get(named) ?? onDisk(named),
  };
}

async function onDisk(file: string): Promise<string | undefined> {
  const found = await stat(file).catch(() => undefined);
  // Reading a pipe would never end. A folder is left to `readTextFile`, which has an error message for folders.
  if (!found || (!found.isDirectory() && (!found.isFile() || found.size > LIMITS.sourceBytes))) return undefined;
  return (await readTextFile(file)).text;
}
