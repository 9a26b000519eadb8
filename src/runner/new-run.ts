import path from "node:path";
import type { Interaction } from "../engine/execution/shell";
import { relativePath } from "../prompts/place";
import { JOURNAL_FORMAT, type Started } from "../runs/events";
import { newRunId } from "../runs/history";
import { Journal } from "../runs/journal";
import { createStore, runFolder, storeFor } from "../runs/store";

/** Makes a run's folder in the suite's store, and writes the journal's first line. */
export function createJournal(
  suiteFile: string,
  start: Omit<Started, "type" | "format" | "run" | "at" | "suite">,
  { onEvent }: Interaction,
): Journal {
  const store = storeFor(suiteFile);
  createStore(store);
  const now = new Date();
  const run = newRunId(now);
  const folder = runFolder(store, run);
  const suite = relativePath(path.dirname(store), suiteFile);
  const started: Started = { type: "started", format: JOURNAL_FORMAT, run, at: now.toISOString(), suite, ...start };
  return Journal.create(folder, started, (event) => onEvent?.(event, folder));
}
