import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import { showPrompt } from "../prompts/argument";
import type { PromptsView } from "../prompts/view";
import { allSuites, amendSuite, pickSuite } from "../suites/files";
import { fileOf, openFile, selectedRange } from "../workbench/documents";

interface Dependencies {
  worker: WorkerApi;
  prompts: PromptsView;
}

export function promptsFeature(dependencies: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.showPrompt": { run: (argument) => showPrompt(dependencies.worker, argument) },
      "burnish.refreshPrompts": { run: () => dependencies.prompts.rescan() },
      "burnish.keepSelection": { run: () => keepSelection(dependencies) },
    },
  };
}

/** Adds the selected words of a prompt to its suite's `keep`, so that no candidate may change them. */
async function keepSelection({ worker }: Dependencies): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const file = editor && fileOf(editor.document);
  if (!file) throw new Problem("Select the words of a prompt that must not change, and run the command again.");
  const range = selectedRange(editor);
  const [open, suites] = await Promise.all([openFile(file), allSuites(file)]);
  const selection = await worker.prompts.selectionToKeep(open, range, suites);
  const suite = await pickSuite(selection.suites);
  if (suite) await amendSuite(suite, (source) => worker.suite.editsToKeep(suite, source, selection.text));
}
