import path from "node:path";
import * as vscode from "vscode";
import type { Splice } from "../../prompts/splice";
import type { WorkerApi } from "../../worker/api";
import { SUITE_GLOB, SUITE_NAME } from "../ids";
import { saveFiles } from "../workbench/documents";
import { write } from "../workbench/write";

/** The workspace's suites, and those beside a file, which may be outside the workspace or ignored by search. */
export async function allSuites(near?: string): Promise<string[]> {
  const folder = near && path.dirname(near);
  const entries = folder ? await vscode.workspace.fs.readDirectory(vscode.Uri.file(folder)) : [];
  const beside = entries.flatMap(([name]) => (folder && SUITE_NAME.test(name) ? path.join(folder, name) : []));
  const found = await vscode.workspace.findFiles(SUITE_GLOB, "**/node_modules/**");
  return [...new Set([...beside, ...found.map(({ fsPath }) => fsPath).sort()])];
}

export async function pickSuite(suites: readonly string[]): Promise<string | undefined> {
  if (suites.length <= 1) return suites[0];
  const items = suites.map((suite) => ({ suite, label: vscode.workspace.asRelativePath(suite) }));
  return (await vscode.window.showQuickPick(items, { title: "Burnish: Which suite?" }))?.suite;
}

/** Edits a suite in the editor, where the user sees the change and can undo it. */
export async function amendSuite(file: string, amend: (source: string) => Promise<Splice[]>): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.file(file));
  const source = document.getText();
  await write([{ file, uri: document.uri.toString(), source, splices: await amend(source) }]);
}

/** Saves a suite and the files that it names. The worker reads from disk, and must measure what the user sees. */
export async function saveSuite(worker: WorkerApi, suite: string): Promise<void> {
  await saveFiles([suite]);
  await saveFiles(await worker.suite.files(suite));
}
