import path from "node:path";
import * as vscode from "vscode";
import { unlessBroken } from "../../../base/problem";
import { spliced } from "../../../prompts/splice";
import type { WorkerApi } from "../../../worker/api";
import { CANDIDATE_SCHEME } from "../../ids";
import { columnOf } from "../../workbench/show";
import { candidateAt, candidateUri } from "./candidate-uri";
import { inPlaceMessage, loadCandidate } from "./load";

const TYPING_PAUSE_MS = 150;

/** The whole file, or cell, as it would be with a candidate applied. While its prompt cannot be read, the file itself. */
export async function candidateText(worker: WorkerApi, uri: vscode.Uri): Promise<string> {
  const query = candidateAt(CANDIDATE_SCHEME, uri);
  if (!query) return "";
  const plan = await loadCandidate(worker, query.folder, query.candidate)
    .then(({ changes, files }) => worker.review.planApply(changes, files))
    .catch(unlessBroken);
  const edit = plan?.edits.find((each) => each.uri === query.uri);
  return edit
    ? spliced(edit.source, edit.splices)
    : (await vscode.workspace.openTextDocument(vscode.Uri.parse(query.uri))).getText();
}

/** Has a candidate's text made again when its file is edited, so that a diff never shows the user's new words as removed. */
export function followEdits(refresh: (candidate: vscode.Uri) => void): vscode.Disposable {
  const pauses = new Map<string, NodeJS.Timeout>();
  return vscode.workspace.onDidChangeTextDocument(({ document }) => {
    for (const { uri } of vscode.workspace.textDocuments) {
      if (candidateAt(CANDIDATE_SCHEME, uri)?.uri !== document.uri.toString()) continue;
      clearTimeout(pauses.get(uri.query));
      pauses.set(uri.query, setTimeout(refresh, TYPING_PAUSE_MS, uri));
    }
  });
}

/** Opens VS Code's diff editor on each file that a candidate would change. */
export async function showDiff(worker: WorkerApi, folder: string, id: number | undefined): Promise<void> {
  const { candidate, changes, files } = await loadCandidate(worker, folder, id);
  const { edits, merged } = await worker.review.planApply(changes, files);
  const pairs = edits.map(({ file, uri }) => {
    const shown = vscode.Uri.parse(uri);
    return [shown, shown, candidateUri(CANDIDATE_SCHEME, file, { folder, candidate: candidate.id, uri })] as const;
  });
  const [first, second] = pairs;
  if (!first) vscode.window.showInformationMessage(inPlaceMessage(candidate, merged));
  else if (second) await vscode.commands.executeCommand("vscode.changes", `Burnish: candidate ${candidate.id}`, pairs);
  else {
    const title = `${path.basename(first[0].fsPath)} ↔ candidate ${candidate.id}`;
    await vscode.commands.executeCommand("vscode.diff", first[1], first[2], title, {
      viewColumn: columnOf(first[0].fsPath),
    });
  }
}
