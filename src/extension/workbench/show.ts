import * as vscode from "vscode";
import type { Location } from "../../base/problem";

/** Defuses `[text](command:…)`, of which a notification makes a link. Text from a file or an endpoint must never run a command. */
export function plain(text: string): string {
  return text.replaceAll("](", "] (");
}

/** The column that has a file open, so that showing it does not cover the run's panel. */
export function columnOf(file: string): vscode.ViewColumn {
  const holds = ({ input }: vscode.Tab): boolean =>
    (input instanceof vscode.TabInputText || input instanceof vscode.TabInputNotebook) && input.uri.fsPath === file;
  return vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(holds))?.viewColumn ?? vscode.ViewColumn.One;
}

export async function showFile({ file, line }: Location): Promise<vscode.TextEditor> {
  const selection = line === undefined ? undefined : new vscode.Range(line - 1, 0, line - 1, 0);
  return vscode.window.showTextDocument(vscode.Uri.file(file), {
    selection,
    viewColumn: columnOf(file),
    preview: false,
  });
}

/** Shows the document of a file or of a notebook's cell. */
export async function showDocument(uri: string, offset?: number): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  const at = offset === undefined ? undefined : document.positionAt(offset);
  await vscode.window.showTextDocument(document, {
    selection: at && new vscode.Range(at, at),
    viewColumn: columnOf(document.uri.fsPath),
    preview: false,
  });
}
