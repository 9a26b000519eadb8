import path from "node:path";
import * as vscode from "vscode";
import { count, shortened } from "../../../base/text/wording";
import type { Versions } from "../../../prompts/write-back/merge";
import type { Started } from "../../../runs/events";
import { cautionFor } from "../../../runs/view/wording";
import type { WorkerApi } from "../../../worker/api";
import { CANDIDATE_SCHEME } from "../../ids";
import { whenOf } from "../../runs/history";
import { write } from "../../workbench/write";
import { candidateAt } from "./candidate-uri";
import type { InlineReview } from "./inline";
import { inPlaceMessage, loadCandidate } from "./load";
import { announceWritten } from "./offer-confirmation";
import { offerEvaluation } from "./offer-evaluation";

const SHOWN_CLASHES = 2;
const SHOWN_CHARACTERS = 200;

/** Writes a candidate, or the run's best, into its files as one undoable edit, merged with the user's edits since. */
export async function applyCandidate(
  { worker, inline }: { worker: WorkerApi; inline: InlineReview },
  folder: string,
  id: number | undefined,
): Promise<void> {
  const { view, candidate, changes, files: open, later } = await loadCandidate(worker, folder, id);
  if (view.ended?.regressions?.length && candidate.id === view.searched?.winner && candidate.id !== 0) {
    const detail = cautionFor(view, candidate);
    if (
      !(await vscode.window.showWarningMessage("The winner has regressions.", { modal: true, detail }, "Apply Anyway"))
    )
      return;
  }
  let { edits, merged, clashes } = await worker.review.planApply(changes, open);
  const choice =
    clashes.length > 0 ? await askAbout(clashes) : later && edits.length > 0 ? await askAboutRun(later) : "write";
  if (choice === "review") await inline.start(folder, candidate.id);
  if (choice !== "write") return;
  if (edits.length === 0) {
    const message = inPlaceMessage(candidate, merged);
    if (!merged) return void vscode.window.showInformationMessage(message);
    if (!(await vscode.window.showInformationMessage(message, { modal: true }, "Replace My Edits"))) return;
    ({ edits, merged } = await worker.review.planApply(changes, open, { overwrite: true }));
  }
  await inline.end();
  await write(edits);
  const openTabs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
  await vscode.window.tabGroups.close(
    openTabs.filter(
      ({ input }) =>
        input instanceof vscode.TabInputTextDiff && candidateAt(CANDIDATE_SCHEME, input.modified)?.folder === folder,
    ),
    true,
  );
  const files = [...new Set(edits.map(({ file }) => shortName(file)))].join(" and ");
  const applied = `Applied candidate ${candidate.id} to ${files}`;
  if (merged) offerEvaluation(`${applied}, merged with your edits.`, folder, view);
  else announceWritten(worker, `${applied}. ${cautionFor(view, candidate) ?? "Undo takes it back."}`, folder, view);
}

/** The user's own edits are replaced only if they say so. */
async function askAbout(clashes: readonly Versions[]): Promise<"review" | "write" | undefined> {
  const brief = (text: string): string => shortened(text.trim(), SHOWN_CHARACTERS) || "(nothing)";
  const detail = [
    ...clashes.slice(0, SHOWN_CLASHES).map(({ yours, theirs }) => `You: ${brief(yours)}\nCandidate: ${brief(theirs)}`),
    "Review Inline lets you choose for each change. Replace My Edits drops all that you changed in such a prompt since the run.",
  ].join("\n\n");
  const choice = await vscode.window.showWarningMessage(
    `You and the candidate changed the same words, in ${count(clashes.length, "place")}.`,
    { modal: true, detail },
    { title: "Review Inline", meaning: "review" as const },
    { title: "Replace My Edits", meaning: "write" as const },
  );
  return choice?.meaning;
}

async function askAboutRun(later: Started): Promise<"review" | "write" | undefined> {
  const choice = await vscode.window.showWarningMessage(
    `The prompt now has the changes of run ${later.run}, from ${whenOf(later)}.`,
    {
      modal: true,
      detail: "This candidate is from another run, and replaces them. You can apply that run again later.",
    },
    { title: "Replace", meaning: "write" as const },
    { title: "Review Inline", meaning: "review" as const },
  );
  return choice?.meaning;
}

/** A whole path would push the rest of a notification out of sight. */
function shortName(file: string): string {
  const relative = vscode.workspace.asRelativePath(file);
  return path.isAbsolute(relative) ? path.basename(file) : relative;
}
