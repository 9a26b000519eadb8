import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { count } from "../../base/wording";
import { fileOf, openFile, selectedSpot } from "../workbench/documents";
import { promptIn, showPrompt } from "../prompts/argument";
import type { Services } from "../services";
import { defaults } from "../settings";

/** Has a model review the prompt at the cursor, in one call. Its findings join the free ones as diagnostics. */
export async function auditPrompt(services: Services, argument: unknown): Promise<void> {
  const named = promptIn(argument);
  if (named) await showPrompt(services, argument);
  const editor = vscode.window.activeTextEditor;
  const file = editor && fileOf(editor.document);
  if (!editor || !file) throw new Problem("Open a saved file with a prompt, and run the command again.");
  const [open, pointer] = [await openFile(file), named ?? selectedSpot(editor)];
  const review = await services.errands.withProgress("Auditing the prompt", (api) =>
    api.reviewAt(open, pointer, defaults()),
  );
  if (!review) return;
  await services.audits.note(editor.document, review.name, review.remarks);
  vscode.window
    .showInformationMessage(`${review.summary} ${count(review.remarks.length, "finding")}.`, "Show Problems")
    .then((choice) => choice && vscode.commands.executeCommand("workbench.actions.view.problems"));
}
