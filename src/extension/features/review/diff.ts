import path from "node:path";
import * as vscode from "vscode";
import * as z from "zod";
import { parseJson } from "../../../base/json";
import { Problem } from "../../../base/problem";
import type { Change } from "../../../prompts/edits";
import { spliced } from "../../../prompts/splice";
import { candidateIn, changesFor } from "../../../runs/changes";
import { readView } from "../../../runs/read-journal";
import { journalIn } from "../../../runs/store";
import type { CandidateView, RunView } from "../../../runs/view";
import { resultOf } from "../../../worker/client";
import type { Plan } from "../../../worker/protocol";
import { isNotebook, openFilesOf } from "../../workbench/documents";
import { PREVIEW_SCHEME } from "../../ids";
import type { Services } from "../../services";
import { columnOf } from "../../show";

/** A preview's URI says all that is needed to make its text, so it comes back after a reload. */
const previewSchema = z.object({ folder: z.string(), candidate: z.int(), uri: z.string(), version: z.number() });
type Preview = z.infer<typeof previewSchema>;

export function reviewed(uri: vscode.Uri | undefined): Preview | undefined {
  return uri?.scheme === PREVIEW_SCHEME ? previewSchema.safeParse(parseJson(uri.query)).data : undefined;
}

/** A run's candidate, or its best, with what applying it would write. */
export async function chosen(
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

export async function planOf({ inspector }: Services, changes: Change[]): Promise<Plan> {
  const files = await openFilesOf(changes);
  return resultOf(await inspector.ask((api) => api.plan(changes, files)));
}

/** The whole file, or cell, as it would be with a candidate applied. */
export async function previewText(services: Services, uri: vscode.Uri): Promise<string> {
  const preview = reviewed(uri);
  if (!preview) return "";
  const { edits } = await planOf(services, (await chosen(preview.folder, preview.candidate)).changes);
  const edit = edits.find((each) => each.uri === preview.uri);
  return edit
    ? spliced(edit.source, edit.splices)
    : (await vscode.workspace.openTextDocument(vscode.Uri.parse(preview.uri))).getText();
}

/** Opens VS Code's diff editor on each file that a candidate would change. */
export async function review(services: Services, folder: string, id: number | undefined): Promise<void> {
  const { candidate, changes } = await chosen(folder, id);
  const pairs = (await planOf(services, changes)).edits.map(({ file, uri }) => {
    const query = JSON.stringify({ folder, candidate: candidate.id, uri, version: Date.now() } satisfies Preview);
    const shown = vscode.Uri.parse(uri);
    // Under a notebook's own name, a cell's text would be opened as a whole notebook.
    const preview = vscode.Uri.file(isNotebook(file) ? `${file}.py` : file).with({ scheme: PREVIEW_SCHEME, query });
    return [shown, shown, preview] as const;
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
