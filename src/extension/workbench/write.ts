import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import type { DocumentEdit } from "../../worker/inspect/open-file";
import { notebookOf, rangeOf } from "./documents";
import { showDocument } from "./show";

/**
 * Makes edits as one step of Undo, and saves each file that had no unsaved changes. Nothing else edits a user's files.
 * With `quietly`, a file is shown only where saving it needs that.
 */
export async function write(edits: readonly DocumentEdit[], { quietly = false } = {}): Promise<void> {
  if (edits.length === 0) return;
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
  for (const document of documents) {
    if (quietly && !wereSaved.includes(document)) continue;
    if (quietly && !notebookOf(document) && !isRewrittenOnSave(document) && (await document.save())) continue;
    await showDocument(document.uri.toString());
    if (wereSaved.includes(document)) await save(document);
  }
  // The walkthrough's last step is completed by this context key.
  vscode.commands.executeCommand("setContext", "burnish.applied", true);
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
async function save(document: vscode.TextDocument): Promise<void> {
  for (let tries = 1; ; tries++) {
    await vscode.commands.executeCommand("workbench.action.files.saveWithoutFormatting");
    if (tries === SAVE_TRIES || !(notebookOf(document) ?? document).isDirty) return;
    await showDocument(document.uri.toString());
  }
}
