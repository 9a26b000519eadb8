import path from "node:path";
import * as vscode from "vscode";
import type { Location } from "../base/problem";
import { readView } from "../runs/read-journal";
import { journalIn, rootOf } from "../runs/store";

/** A notification makes a link of `[text](command:…)`. Text from a file or an endpoint must not get to run a command. */
export function plain(text: string): string {
  return text.replaceAll("](", "] (");
}

/** The column that has a file open, so that showing it does not cover the run's panel. */
export function columnOf(file: string): vscode.ViewColumn {
  const holds = ({ input }: vscode.Tab): boolean => input instanceof vscode.TabInputText && input.uri.fsPath === file;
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

export async function openSuiteOf(folder: string): Promise<void> {
  const { started } = await readView(journalIn(folder));
  await showFile({ file: path.resolve(rootOf(folder), started.suite) });
}

/** A file's text as the editor has it, unsaved edits included. */
export async function editorText(file: string): Promise<string> {
  return (await vscode.workspace.openTextDocument(vscode.Uri.file(file))).getText();
}
