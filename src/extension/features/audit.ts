import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import { promptIn, showPrompt } from "../prompts/argument";
import type { AuditDiagnostics } from "../prompts/diagnostics";
import { fileOf, openFile, selectedRange } from "../workbench/documents";
import type { TaskRunner } from "../workers/tasks";

interface Dependencies {
  worker: WorkerApi;
  tasks: TaskRunner;
  audits: AuditDiagnostics;
}

export function auditFeature(dependencies: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.auditPrompt": {
        run: (argument) => auditPrompt(dependencies, argument),
        more: ["Check", "A model reviews it for faults"],
      },
    },
  };
}

/** Has a model review the prompt at the cursor, in one call. Its findings are shown as diagnostics, beside those that need no model. */
async function auditPrompt(dependencies: Dependencies, argument: unknown): Promise<void> {
  const named = promptIn(argument);
  if (named) await showPrompt(dependencies.worker, argument);
  const editor = vscode.window.activeTextEditor;
  const file = editor && fileOf(editor.document);
  if (!editor || !file) throw new Problem("Open a saved file with a prompt, and run the command again.");
  const [open, pointer] = [await openFile(file), named ?? selectedRange(editor)];
  const review = await dependencies.tasks.withProgress("Auditing the prompt", (api) => api.audit.review(open, pointer));
  if (!review) return;
  await dependencies.audits.showRemarks(editor.document, review.name, review.remarks);
  vscode.window
    .showInformationMessage(`${review.summary} ${count(review.remarks.length, "finding")}.`, "Show Problems")
    .then((choice) => choice && vscode.commands.executeCommand("workbench.actions.view.problems"));
}
