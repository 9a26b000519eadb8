import path from "node:path";
import * as vscode from "vscode";
import * as z from "zod";
import { parseJson } from "../../../base/json";
import { Problem } from "../../../base/problem";
import { spliced } from "../../../prompts/splice";
import type { Change } from "../../../prompts/write-back/edits";
import { candidateIn, changesFor } from "../../../runs/changes";
import { readView } from "../../../runs/journal/read";
import { journalIn } from "../../../runs/store";
import type { CandidateView, RunView } from "../../../runs/view";
import type { WorkerApi } from "../../../worker/api";
import type { ApplyPlan } from "../../../worker/inspect/plan-apply";
import { CANDIDATE_SCHEME } from "../../ids";
import { isNotebook, openFilesOf } from "../../workbench/documents";
import { columnOf } from "../../workbench/show";

/** The query of a candidate's virtual document. It holds all that the text is made from, so the diff survives a reload. */
const querySchema = z.object({ folder: z.string(), candidate: z.int(), uri: z.string(), version: z.number() });
type CandidateQuery = z.infer<typeof querySchema>;

export function candidateAt(uri: vscode.Uri | undefined): CandidateQuery | undefined {
  return uri?.scheme === CANDIDATE_SCHEME ? querySchema.safeParse(parseJson(uri.query)).data : undefined;
}

/** A run's candidate, or its best, with what applying it would write. */
export async function loadCandidate(
  folder: string,
  id: number | undefined,
): Promise<{ view: RunView; candidate: CandidateView; changes: Change[] }> {
  const view = await readView(journalIn(folder));
  const candidate = candidateIn(view, id);
  if (id === undefined && candidate.id === 0) {
    throw new Problem(
      `No candidate of this run has beaten your prompt${view.searched ? "" : " yet"}. Its panel shows the ones that were tried.`,
    );
  }
  return { view, candidate, changes: changesFor(folder, view, candidate) };
}

export async function planOf(worker: WorkerApi, changes: Change[]): Promise<ApplyPlan> {
  const files = await openFilesOf(changes);
  return await worker.review.planApply(changes, files);
}

/** The whole file, or cell, as it would be with a candidate applied. */
export async function candidateText(worker: WorkerApi, uri: vscode.Uri): Promise<string> {
  const query = candidateAt(uri);
  if (!query) return "";
  const { edits } = await planOf(worker, (await loadCandidate(query.folder, query.candidate)).changes);
  const edit = edits.find((each) => each.uri === query.uri);
  return edit
    ? spliced(edit.source, edit.splices)
    : (await vscode.workspace.openTextDocument(vscode.Uri.parse(query.uri))).getText();
}

/** Opens VS Code's diff editor on each file that a candidate would change. */
export async function showDiff(worker: WorkerApi, folder: string, id: number | undefined): Promise<void> {
  const { candidate, changes } = await loadCandidate(folder, id);
  const pairs = (await planOf(worker, changes)).edits.map(({ file, uri }) => {
    const query = JSON.stringify({
      folder,
      candidate: candidate.id,
      uri,
      version: Date.now(),
    } satisfies CandidateQuery);
    const shown = vscode.Uri.parse(uri);
    // Under a notebook's own name, a cell's text would be opened as a whole notebook.
    const modified = vscode.Uri.file(isNotebook(file) ? `${file}.py` : file).with({ scheme: CANDIDATE_SCHEME, query });
    return [shown, shown, modified] as const;
  });
  const [first, second] = pairs;
  if (!first) vscode.window.showInformationMessage(`Candidate ${candidate.id} is in place already.`);
  else if (second) await vscode.commands.executeCommand("vscode.changes", `Burnish: candidate ${candidate.id}`, pairs);
  else {
    const title = `${path.basename(first[0].fsPath)} ↔ candidate ${candidate.id}`;
    await vscode.commands.executeCommand("vscode.diff", first[1], first[2], title, {
      viewColumn: columnOf(first[0].fsPath),
    });
  }
}
