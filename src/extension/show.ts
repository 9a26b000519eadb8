import path from "node:path";
import * as vscode from "vscode";
import type { Location } from "../base/problem";
import { readView } from "../runs/read-journal";
import { journalIn, rootOf } from "../runs/store";
import type { RunView } from "../runs/view";

/** A notification makes a link of `[text](command:…)`. Text from a file or an endpoint must not get to run a command. */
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

export async function openSuiteOf(folder: string): Promise<void> {
  await showFile({ file: suiteOf(folder, await readView(journalIn(folder))) });
}

/** Only a file that one of the run's cases has. */
export async function openFileOf(folder: string, file: string): Promise<void> {
  const { cases } = await readView(journalIn(folder));
  if ([...cases.values()].some(({ files }) => files?.includes(file)))
    await vscode.commands.executeCommand(
      "vscode.open",
      vscode.Uri.file(path.resolve(rootOf(folder), file)),
      vscode.ViewColumn.One,
    );
}

function suiteOf(folder: string, { started }: RunView): string {
  return path.resolve(rootOf(folder), started.suite);
}

/** For a text that mixes a run's candidate with the user's own. */
export async function offerEvaluation(news: string, folder: string, view: RunView): Promise<void> {
  if (await vscode.window.showInformationMessage(plain(`${news} This text has no score yet.`), "Evaluate"))
    await vscode.commands.executeCommand("burnish.evaluate", vscode.Uri.file(suiteOf(folder, view)));
}

/** Shows the document of a file or of a notebook's cell. */
export async function showSheet(uri: string, offset?: number): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  const at = offset === undefined ? undefined : document.positionAt(offset);
  await vscode.window.showTextDocument(document, {
    selection: at && new vscode.Range(at, at),
    viewColumn: columnOf(document.uri.fsPath),
    preview: false,
  });
}
