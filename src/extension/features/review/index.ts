import * as vscode from "vscode";
import type { WorkerApi } from "../../../worker/api";
import type { EditorFeature } from "../../feature";
import type { PromptLenses } from "../../prompts/lenses";
import { type RunChooser, SEARCH_RUN } from "../../runs/choose-run";
import type { RunPanels } from "../../runs/panels";
import { applyCandidate } from "./apply";
import { candidateAt, showDiff } from "./diff";
import { InlineReview } from "./inline";

interface Dependencies {
  worker: WorkerApi;
  lenses: PromptLenses;
  log: vscode.LogOutputChannel;
  runs: RunChooser;
  panels: RunPanels;
}

/** Reviewing a run's candidate, in the diff editor or inline, and applying it. */
export function reviewFeature({ worker, lenses, log, runs, panels }: Dependencies): EditorFeature {
  const inline = new InlineReview(worker, lenses, log);
  const apply = (folder: string, candidate?: number): Promise<void> =>
    applyCandidate({ worker, inline }, folder, candidate);
  panels.onMessage(async (folder, message) => {
    if (message.type === "review") await showDiff(worker, folder, message.candidate);
    if (message.type === "review-inline") await inline.start(folder, message.candidate);
    if (message.type === "apply") await apply(folder, message.candidate);
  });
  return {
    commands: {
      "burnish.reviewInline": {
        run: runs.command(SEARCH_RUN, (folder) => inline.start(folder, undefined)),
        more: ["Runs", "Accept or reject each change in the file"],
      },
      "burnish.review": {
        run: runs.command(SEARCH_RUN, (folder) => showDiff(worker, folder, undefined)),
        more: ["Runs", "In the diff editor"],
      },
      "burnish.applyBest": { run: runs.command(SEARCH_RUN, apply) },
      "burnish.applyReviewed": {
        run(argument) {
          const shown = candidateAt(
            argument instanceof vscode.Uri ? argument : vscode.window.activeTextEditor?.document.uri,
          );
          return shown && apply(shown.folder, shown.candidate);
        },
      },
      "burnish.acceptChange": { run: (hunk) => inline.decide("accepted", hunk) },
      "burnish.rejectChange": { run: (hunk) => inline.decide("rejected", hunk) },
      "burnish.acceptAll": { run: () => inline.decide("accepted", "all") },
      "burnish.rejectAll": { run: () => inline.decide("rejected", "all") },
    },
    disposables: [inline],
  };
}
