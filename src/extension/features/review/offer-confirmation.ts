import * as vscode from "vscode";
import type { RunView } from "../../../runs/view";
import type { WorkerApi } from "../../../worker/api";
import { suiteOfRun } from "../../runs/suite-of-run";
import { plain } from "../../workbench/show";

/** Says that a candidate was written. If it was measured on recorded calls, offers to see that the application sends it. */
export async function announceWritten(
  worker: WorkerApi,
  message: string,
  folder: string,
  view: RunView,
): Promise<void> {
  const suite = await suiteOfRun(folder, view);
  // The candidate is written, whatever has become of its suite.
  const replays = await worker.record.replays(suite).catch(() => false);
  if (await vscode.window.showInformationMessage(plain(message), ...(replays ? ["Record Again to Confirm"] : [])))
    await vscode.commands.executeCommand("burnish.confirmSent", vscode.Uri.file(suite));
}
