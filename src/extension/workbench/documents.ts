import * as vscode from "vscode";
import { LIMITS } from "../../base/limits";
import type { DocumentRange, OpenFile } from "../../worker/inspect/open-file";
import { CELL_SCHEME } from "../ids";

/** Files as the editor has them. A notebook is handled as its cells, since an edit of its JSON would not reach an open notebook. */

export function isNotebook(file: string): boolean {
  return /\.ipynb$/i.test(file);
}

/** The file that a document is, or is a cell of. */
export function fileOf({ uri }: vscode.TextDocument): string | undefined {
  return uri.scheme === "file" || (uri.scheme === CELL_SCHEME && isNotebook(uri.path)) ? uri.fsPath : undefined;
}

export function notebookOf({ uri }: vscode.TextDocument): vscode.NotebookDocument | undefined {
  return uri.scheme === CELL_SCHEME
    ? vscode.workspace.notebookDocuments.find((notebook) => notebook.uri.fsPath === uri.fsPath)
    : undefined;
}

export async function openFile(file: string): Promise<OpenFile> {
  const uri = vscode.Uri.file(file);
  if (!isNotebook(file)) {
    const text = (await vscode.workspace.openTextDocument(uri)).getText();
    return { file, notebook: false, sheets: [{ uri: uri.toString(), text }] };
  }
  const cells = (await vscode.workspace.openNotebookDocument(uri)).getCells();
  const documents = cells.map(({ kind, document }) => ({
    uri: document.uri.toString(),
    text: kind === vscode.NotebookCellKind.Code ? document.getText() : "",
  }));
  return { file, notebook: true, sheets: documents };
}

export function openFilesOf(parts: readonly { place: { file: string } }[]): Promise<OpenFile[]> {
  return Promise.all([...new Set(parts.map(({ place }) => place.file))].map(openFile));
}

export function selectedRange({
  document,
  selection,
}: Pick<vscode.TextEditor, "document" | "selection">): DocumentRange {
  return {
    uri: document.uri.toString(),
    start: document.offsetAt(selection.start),
    end: document.offsetAt(selection.end),
  };
}

export function rangeOf(document: vscode.TextDocument, { start, end }: Omit<DocumentRange, "uri">): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

export async function saveFiles(files: readonly string[]): Promise<void> {
  const open = [
    ...vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === "file"),
    ...vscode.workspace.notebookDocuments,
  ];
  await Promise.all(
    open.filter(({ isDirty, uri }) => isDirty && files.includes(uri.fsPath)).map((each) => each.save()),
  );
}

/** The text of each file that has unsaved changes, by path. */
export function unsavedFiles(): Map<string, string> {
  return new Map(
    vscode.workspace.textDocuments
      .filter(({ isDirty, uri }) => isDirty && uri.scheme === "file")
      .map((each): [string, string] => [each.uri.fsPath, each.getText()])
      .filter(([, source]) => source.length <= LIMITS.sourceBytes),
  );
}
