import path from "node:path";
import * as vscode from "vscode";
import { summaryOf } from "../../runs/history";
import { readView } from "../../runs/journal/read";
import { journalIn, rootOf } from "../../runs/store";
import type { EditorFeature } from "../feature";
import { ANY_RUN, type RunChooser, type RunFilter } from "../runs/choose-run";
import type { RunHistory } from "../runs/history";
import type { RunPanels } from "../runs/panels";
import type { JobRunner } from "../runs/runner";
import type { RunStores } from "../runs/stores";
import { suiteOfRun } from "../runs/suite-of-run";
import { showFile } from "../workbench/show";

const RESUMABLE_RUN: RunFilter = {
  fits: ({ ended, live }) => !live && ended?.status !== "finished",
  none: "There is no stopped run to resume.",
};

interface Dependencies {
  runner: JobRunner;
  runs: RunChooser;
  panels: RunPanels;
  history: RunHistory;
  stores: RunStores;
}

/** What can be done with a run of any job. */
export function runsFeature({ runner, runs, panels, history, stores }: Dependencies): EditorFeature {
  const runningHere: RunFilter = {
    fits: ({ folder }) => runner.isRunning(folder),
    none: "No run is in progress in this window.",
  };
  panels.onMessage(async (folder, message) => {
    if (message.type === "stop") runner.stop(folder);
    if (message.type === "decide") runner.decide(folder, message.key, message.texts);
    if (message.type === "resume") await runner.resume(folder);
    if (message.type === "resume-with-needed-cap")
      await runner.resume(folder, (await summaryOf(folder))?.ended?.neededCap);
    if (message.type === "open-suite") await showFile({ file: await suiteOfRun(folder) });
    if (message.type === "open-file") await openAttachment(folder, message.file);
  });
  return {
    commands: {
      "burnish.showRun": {
        run: runs.command(ANY_RUN, (folder) => panels.show(folder, { focus: true })),
        more: ["Runs", "Its scores, candidates and cases"],
      },
      "burnish.resume": {
        run: runs.command(RESUMABLE_RUN, (folder) => runner.resume(folder)),
        more: ["Runs", "Continue a stopped run"],
      },
      "burnish.stop": { run: runs.command(runningHere, (folder) => runner.stop(folder)) },
      "burnish.deleteRun": {
        run: runs.command(ANY_RUN, async (folder) => (await history.delete(folder)) && panels.close(folder)),
      },
      "burnish.refreshRuns": { run: () => stores.changed() },
    },
  };
}

/** Opens `file` only if one of the run's cases has it, so that a webview cannot open any other. */
async function openAttachment(folder: string, file: string): Promise<void> {
  const { cases } = await readView(journalIn(folder));
  if ([...cases.values()].some(({ files }) => files?.includes(file)))
    await vscode.commands.executeCommand(
      "vscode.open",
      vscode.Uri.file(path.resolve(rootOf(folder), file)),
      vscode.ViewColumn.One,
    );
}
