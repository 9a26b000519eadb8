import path from "node:path";
import * as vscode from "vscode";
import * as z from "zod";
import { parseJson } from "../base/json";
import { Problem } from "../base/problem";
import { type Change, editedText, planEdits } from "../prompts/edits";
import { candidateIn, changesFor } from "../runs/changes";
import { readView } from "../runs/read-journal";
import { journalIn } from "../runs/store";
import type { CandidateView, RunView } from "../runs/view";
import { PREVIEW_SCHEME } from "./ids";
import { columnOf, editorText } from "./show";

/** A preview's URI says all that is needed to make its text, so it comes back after a reload. */
const previewSchema = z.object({ folder: z.string(), candidate: z.int(), file: z.string(), version: z.number() });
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

/** The whole file as it would be with a candidate applied. */
export async function previewText(uri: vscode.Uri): Promise<string> {
  const preview = reviewed(uri);
  if (!preview) return "";
  const { changes } = await chosen(preview.folder, preview.candidate);
  const edits = await planEdits(
    changes.filter(({ place }) => place.file === preview.file),
    editorText,
    { overwrite: true },
  );
  return edits.map(editedText).join("");
}

/** Opens VS Code's diff editor on each file that a candidate would change. */
export async function review(folder: string, id: number | undefined): Promise<void> {
  const { candidate, changes } = await chosen(folder, id);
  const edits = await planEdits(changes, editorText, { overwrite: true });
  const pairs = edits.flatMap(({ file, splices }) => {
    const uri = vscode.Uri.file(file);
    const query = JSON.stringify({ folder, candidate: candidate.id, file, version: Date.now() } satisfies Preview);
    return splices.length > 0 ? [[uri, uri, uri.with({ scheme: PREVIEW_SCHEME, query })] as const] : [];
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
