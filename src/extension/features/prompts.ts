import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { resultOf } from "../../worker/client";
import { fileOf, openFile, selectedSpot } from "../workbench/documents";
import type { Services } from "../services";
import { allSuites, amendSuite, pickSuite } from "../suites/files";

/** Adds the selected words of a prompt to its suite's `keep`, so that no candidate may change them. */
export async function keepSelection({ inspector }: Services): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const file = editor && fileOf(editor.document);
  if (!file) throw new Problem("Select the words of a prompt that must not change, and run the command again.");
  const spot = selectedSpot(editor);
  const [open, suites] = await Promise.all([openFile(file), allSuites(file)]);
  const kept = resultOf(await inspector.ask((api) => api.keptBy(open, spot, suites)));
  const suite = await pickSuite(kept.suites);
  if (suite) await amendSuite(suite, (source) => inspector.ask((api) => api.addingKept(suite, source, kept.text)));
}
