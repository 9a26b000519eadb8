import * as vscode from "vscode";
import type { WorkerApi } from "../../../worker/api";

/** Asks for the value of each variable that was added after replies were rated. Returns `false` if the user backs out. */
export async function askNewVariables(worker: WorkerApi, suite: string): Promise<boolean> {
  for (const name of await worker.playground.newVariables(suite)) {
    const value = await vscode.window.showInputBox({
      title: "Burnish: New Variable",
      prompt: `The prompt had no "${name}" when you rated its replies. What is its value in those conversations?`,
      ignoreFocusOut: true,
    });
    if (value === undefined) return false;
    await worker.playground.fillFeedback(suite, { [name]: value });
  }
  return true;
}
