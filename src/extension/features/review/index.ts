import * as vscode from "vscode";
import type { WorkerApi } from "../../../worker/api";
import type { EditorFeature } from "../../feature";
import { CANDIDATE_SCHEME } from "../../ids";
import type { ViewChanges } from "../../prompt-index";
import { type RunChooser, SEARCH_RUN } from "../../runs/choose-run";
import type { RunPanels } from "../../runs/panels";
import type { MovedPrompts } from "../../suites/moved";
import { applyCandidate } from "./apply";
import { candidateAt } from "./candidate-uri";
import { candidateText, followEdits, showDiff } from "./diff";
import { InlineReview } from "./inline";

interface Dependencies {
  worker: WorkerApi;
  changed: ViewChanges;
  log: vscode.LogOutputChannel;
  runs: RunChooser;
  panels: RunPanels;
  moved: MovedPrompts;
}

/** Reviewing a run's candidate, in the diff editor or inline, and applying it. */
export function reviewFeature({ worker, changed, log, runs, panels, moved }: Dependencies): EditorFeature {
  const inline = new InlineReview(worker, log, (uri) =>
    changed.reviews.fire([{ type: vscode.FileChangeType.Changed, uri }]),
  );
  const busy = new Set<string>();
  /** An action on a run's prompt, wherever that is now. A second click, while the first is at work, does nothing. */
  const action =
    (act: (folder: string, candidate: number | undefined) => Promise<void>) =>
    async (folder: string, candidate?: number): Promise<void> => {
      if (busy.has(folder)) return;
      busy.add(folder);
      try {
        if (await moved.findPromptsOf(folder)) await act(folder, candidate);
      } finally {
        busy.delete(folder);
      }
    };
  const apply = action((folder, candidate) => applyCandidate({ worker, inline }, folder, candidate));
  const reviewInline = action((folder, candidate) => inline.start(folder, candidate));
  const reviewDiff = action((folder, candidate) => showDiff(worker, folder, candidate));
  panels.onMessage(async (folder, message) => {
    if (message.type === "review") await reviewDiff(folder, message.candidate);
    if (message.type === "review-inline") await reviewInline(folder, message.candidate);
    if (message.type === "apply") await apply(folder, message.candidate);
  });
  return {
    commands: {
      "burnish.reviewInline": {
        run: runs.command(SEARCH_RUN, reviewInline),
        more: ["Runs", "Accept or reject each change in the file"],
      },
      "burnish.review": { run: runs.command(SEARCH_RUN, reviewDiff), more: ["Runs", "In the diff editor"] },
      "burnish.applyBest": { run: runs.command(SEARCH_RUN, apply) },
      "burnish.applyReviewed": {
        run(argument) {
          const uri = argument instanceof vscode.Uri ? argument : vscode.window.activeTextEditor?.document.uri;
          const shown = candidateAt(CANDIDATE_SCHEME, uri);
          return shown && apply(shown.folder, shown.candidate);
        },
      },
      "burnish.acceptChange": { run: (change) => inline.decide("accepted", change) },
      "burnish.rejectChange": { run: (change) => inline.decide("rejected", change) },
      "burnish.acceptAll": { run: () => inline.decide("accepted", "all") },
      "burnish.rejectAll": { run: () => inline.decide("rejected", "all") },
      "burnish.nextChange": { run: () => inline.step(1) },
      "burnish.previousChange": { run: () => inline.step(-1) },
      "burnish.explainChange": { run: (change) => inline.explain(change) },
      "burnish.undoDecision": { run: () => inline.undo() },
    },
    documents: { candidateText: (uri) => candidateText(worker, uri), reviewFiles: inline.files },
    disposables: [inline, followEdits((uri) => changed.candidates.fire(uri))],
  };
}
