import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import type { DocumentEdit } from "../../worker/inspect/open-file";
import { notebookOf, rangeOf } from "./documents";
import { showDocument } from "./show";

/**
 * Makes edits as one step of Undo, and saves each file that had no unsaved changes. Nothing else edits a user's files.
 * With `quietly`, no file is shown, so those that a plain save would rewrite are returned unsaved.
 */
export async function write(edits: readonly DocumentEdit[], { quietly = false } = {}): Promise<vscode.TextDocument[]> {
  if (edits.length === 0) return [];
  const documents = await Promise.all(edits.map(({ uri }) => vscode.workspace.openTextDocument(vscode.Uri.parse(uri))));
  const edit = new vscode.WorkspaceEdit();
  for (const [at, { file, source, splices }] of edits.entries()) {
    const document = documents[at];
    if (document?.getText() !== source)
      throw new Problem("The file changed just now, so nothing was written. Try again.", { file });
    for (const splice of splices) edit.replace(document.uri, rangeOf(document, splice), splice.insert);
  }
  const wereSaved = documents.filter((document) => !(notebookOf(document) ?? document).isDirty);
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new Problem(
      "VS Code refused the edit. Check that the file is not read-only.",
      edits[0] && { file: edits[0].file },
    );
  const unsaved: vscode.TextDocument[] = [];
  for (const document of documents) {
    if (!wereSaved.includes(document)) {
      if (!quietly) await showDocument(document.uri.toString());
    } else if (!quietly) await showAndSave(document);
    else if (notebookOf(document) || isRewrittenOnSave(document) || !(await document.save())) unsaved.push(document);
  }
  // The walkthrough's last step is completed by this context key.
  vscode.commands.executeCommand("setContext", "burnish.applied", true);
  return unsaved;
}

const ON_SAVE = [
  "editor.formatOnSave",
  "editor.codeActionsOnSave",
  "files.trimTrailingWhitespace",
  "files.trimFinalNewlines",
  "files.insertFinalNewline",
];

function isRewrittenOnSave(document: vscode.TextDocument): boolean {
  const settings = vscode.workspace.getConfiguration(undefined, document);
  return ON_SAVE.map((key) => settings.get(key)).some((value) => value === true || Object.keys(value ?? {}).length > 0);
}

const SAVE_TRIES = 3;

/**
 * An ordinary save would run the user's formatters, which may change other bytes, or the text that was measured. The
 * command that saves without formatting acts on the active editor. A click on a panel's button can activate the panel
 * just after the document is shown, so the save is tried again.
 */
export async function showAndSave(document: vscode.TextDocument): Promise<void> {
  for (let tries = 0; tries < SAVE_TRIES; tries++) {
    await showDocument(document.uri.toString());
    await vscode.commands.executeCommand("workbench.action.files.saveWithoutFormatting");
    if (!(notebookOf(document) ?? document).isDirty) return;
  }
}
