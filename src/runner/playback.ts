import path from "node:path";
import { Problem } from "../base/problem";
import type { Interaction } from "../engine/execution/shell";
import { relativePath } from "../prompts/place";
import { replayName } from "../providers/models/replay";
import type { Journal } from "../runs/journal";
import { readEvents } from "../runs/journal/read";
import { storeFor } from "../runs/store";
import { createJournal } from "./new-run";

/**
 * Copies a finished run's journal into a new run of a suite, labelled as a replay. The engine does not run, so a
 * recording stays good when the search or its prompts change. `undefined` if the user declined.
 */
export async function playBack(
  recording: string,
  suiteFile: string,
  interaction: Interaction,
): Promise<Journal | undefined> {
  const [first, ...events] = await readEvents(recording);
  const last = events.at(-1);
  if (first?.type !== "started" || last?.type !== "ended" || last.status !== "finished")
    throw new Problem("Only the journal of a finished run can be played back. Name one.", { file: recording });

  const { type, format, run, at, suite: recordedSuite, ...recorded } = first;
  const root = path.dirname(storeFor(suiteFile));
  // The prompt's files lie beside this suite as they lay beside the recorded one.
  const relocated = (file: string): string =>
    relativePath(root, path.resolve(path.dirname(suiteFile), path.relative(path.dirname(recordedSuite), file)));
  const start = {
    ...recorded,
    parts: recorded.parts.map((part) => ({ ...part, place: { ...part.place, file: relocated(part.place.file) } })),
    models: Object.fromEntries(Object.entries(recorded.models).map(([role, name]) => [role, replayName(name)])),
    replay: relativePath(root, recording),
    cache: false,
  };
  if ((await interaction.confirm?.({ ...start, notices: [] })) === false) return undefined;

  const journal = createJournal(suiteFile, start, interaction);
  try {
    for (const event of events) journal.emit(event);
    return journal;
  } finally {
    journal.close();
  }
}
