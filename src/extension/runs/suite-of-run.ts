import path from "node:path";
import { readView } from "../../runs/journal/read";
import { journalIn, rootOf } from "../../runs/store";
import type { RunView } from "../../runs/view";

/** The path of a run's suite. Pass `view` if the journal has been read already. */
export async function suiteOfRun(folder: string, view?: RunView): Promise<string> {
  const { started } = view ?? (await readView(journalIn(folder)));
  return path.resolve(rootOf(folder), started.suite);
}
