import * as vscode from "vscode";
import type { RunView } from "../../../runs/view";
import { suiteOfRun } from "../../runs/suite-of-run";
import { plain } from "../../workbench/show";

/** Offers to score a text that mixes a run's candidate with the user's own words. */
export async function offerEvaluation(message: string, folder: string, view: RunView): Promise<void> {
  if (await vscode.window.showInformationMessage(plain(`${message} This text has no score yet.`), "Evaluate"))
    await vscode.commands.executeCommand("burnish.evaluate", vscode.Uri.file(await suiteOfRun(folder, view)));
}
