import * as vscode from "vscode";
import { Problem } from "../base/problem";
import { type Change, Conflict, type FileEdit, planEdits } from "../prompts/edits";
import { cautionFor } from "../runs/narrate";
import { chosen, review, reviewed } from "./review";
import { editorText, plain, showFile } from "./show";

/** Writes a candidate, or the run's best, into its files as one undoable edit. Nothing else in Burnish edits them. */
export async function applyCandidate(folder: string, id: number | undefined): Promise<void> {
  const { view, candidate, changes } = await chosen(folder, id);
  const edits = (await planOrAsk(changes, () => review(folder, candidate.id)))?.filter(
    ({ splices }) => splices.length > 0,
  );
  if (!edits) return;
  if (edits.length === 0) {
    vscode.window.showInformationMessage(`Candidate ${candidate.id} is in place already.`);
    return;
  }
  await write(edits);
  const reviews = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
  await vscode.window.tabGroups.close(
    reviews.filter(
      ({ input }) => input instanceof vscode.TabInputTextDiff && reviewed(input.modified)?.folder === folder,
    ),
    true,
  );
  const files = edits.map(({ file }) => vscode.workspace.asRelativePath(file)).join(" and ");
  vscode.window.showInformationMessage(
    plain(`Applied candidate ${candidate.id} to ${files}. ${cautionFor(view, candidate) ?? "Undo takes it back."}`),
  );
}

/** The user's own edits since the run are replaced only if they say so. */
async function planOrAsk(changes: readonly Change[], showDiff: () => Promise<void>): Promise<FileEdit[] | undefined> {
  try {
    return await planEdits(changes, editorText);
  } catch (error) {
    if (!(error instanceof Conflict)) throw error;
    const detail = "The candidate was made from the prompt as it was then, so applying it replaces your edit.";
    const choice = await vscode.window.showWarningMessage(
      "You edited the prompt after this run began.",
      { modal: true, detail },
      "Review",
      "Replace My Edit",
    );
    if (choice === "Review") await showDiff();
    return choice === "Replace My Edit" ? planEdits(changes, editorText, { overwrite: true }) : undefined;
  }
}

async function write(edits: readonly FileEdit[]): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  const wereSaved = new Set<string>();
  for (const { file, source, splices } of edits) {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.file(file));
    if (document.getText() !== source)
      throw new Problem("The file changed just now, so nothing was written. Apply again.", { file });
    if (!document.isDirty) wereSaved.add(file);
    for (const { start, end, insert } of splices) {
      edit.replace(document.uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), insert);
    }
  }
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new Problem("VS Code refused the edit. Check that the file is not read-only.", edits[0]);
  for (const { file } of edits) {
    await showFile({ file });
    // A plain save would run the user's formatters, which may change other bytes, or the text that was measured.
    if (wereSaved.has(file)) await vscode.commands.executeCommand("workbench.action.files.saveWithoutFormatting");
  }
}
