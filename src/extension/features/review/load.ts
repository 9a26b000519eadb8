import { existsSync } from "node:fs";
import { Problem } from "../../../base/problem";
import type { Change } from "../../../prompts/write-back/edits";
import { candidateIn, changesFor } from "../../../runs/changes";
import type { Started } from "../../../runs/events";
import { readView } from "../../../runs/journal/read";
import { journalIn } from "../../../runs/store";
import type { CandidateView, RunView } from "../../../runs/view";
import type { WorkerApi } from "../../../worker/api";
import type { OpenFile } from "../../../worker/inspect/open-file";
import { openFilesOf } from "../../workbench/documents";

export interface LoadedCandidate {
  view: RunView;
  candidate: CandidateView;
  /** What applying it would write. */
  changes: Change[];
  files: OpenFile[];
  /** Another run, whose text the prompt holds now. */
  later: Started | undefined;
}

/** A run's candidate, or its best, against the files as the editor has them. */
export async function loadCandidate(
  worker: WorkerApi,
  folder: string,
  id: number | undefined,
): Promise<LoadedCandidate> {
  const view = await readView(journalIn(folder));
  const candidate = candidateIn(view, id);
  if (id === undefined && candidate.id === 0) {
    throw new Problem(
      `No candidate of this run has beaten your prompt${view.searched ? "" : " yet"}. Its panel shows the ones that were tried.`,
    );
  }
  const own = changesFor(folder, view, candidate);
  const gone = own.find(({ place }) => !existsSync(place.file));
  if (gone) throw new Problem("This file is no longer there. Review the run again from its panel.", gone.place);
  const files = await openFilesOf(own);
  const { changes, run: later } = await worker.review.withLaterRun(folder, own, files);
  return { view, candidate, changes, files, later };
}

/** For a candidate that would change nothing. With `merged`, the prompt is the candidate with the user's own edits. */
export function inPlaceMessage({ id }: CandidateView, merged: boolean): string {
  return merged ? `The prompt is candidate ${id} with your own edits.` : `Candidate ${id} is in place already.`;
}
