import * as vscode from "vscode";
import { excerptOf } from "../../base/text/wording";
import type { RunPreview } from "../../engine/execution/shell";
import { summaryFor } from "../../features/summaries";
import { describeCases } from "../../reports/status";
import { describeCommitment, describeModels, nameOf } from "../../runs/view/wording";
import { confirmsBeforeRun } from "../settings";
import { plain } from "../workbench/show";

/** What the user is asked before a run spends their money or time. */

const [START, BALANCE, PREVIEW] = ["Start", "Use a Balanced Score", "Preview Request"] as const;
const ANSWERS = { [START]: "start", [BALANCE]: "balance", [PREVIEW]: "preview" } as const;

export function describePreview(preview: RunPreview): { question: string; detail: string } {
  const lines = [
    describeCommitment(preview.plan, preview.hosts, "\n"),
    `${describeCases(preview)}.${preview.checks.length > 0 ? ` Scored by ${excerptOf(preview.checks.join(", "), 80)}.` : ""}`,
    ...(preview.provable ? [preview.provable] : []),
    ...preview.notices,
  ];
  const question = `${summaryFor(preview.job).verbs[0]} ${nameOf(preview)} on ${describeModels(preview)}?`;
  return { question, detail: lines.join("\n\n") };
}

export async function confirmGoingOn(caution: string): Promise<boolean> {
  if (!confirmsBeforeRun()) return true;
  return (
    (await vscode.window.showWarningMessage("Search anyway?", { modal: true, detail: caution }, "Search")) !== undefined
  );
}

/** Shows a run's estimate and its notices, and waits for the user's answer. */
export async function askToRun(preview: RunPreview): Promise<(typeof ANSWERS)[keyof typeof ANSWERS] | undefined> {
  const { question, detail } = describePreview(preview);
  const buttons = [START, ...(preview.isUnbalanced ? [BALANCE] : []), ...(preview.request ? [PREVIEW] : [])];
  const pressed = await vscode.window.showInformationMessage(question, { modal: true, detail }, ...buttons);
  return pressed && ANSWERS[pressed];
}

/** By suite: the notices last warned of. Running a test again and again should not repeat them. */
const warned = new Map<string, string>();

/** For a run that starts with no question: says where its requests differ from what the user's files say. */
export function warnOfNotices(suite: string, { request }: RunPreview): void {
  const message = request?.notices.join(" ") ?? "";
  if (message === (warned.get(suite) ?? "")) return;
  warned.set(suite, message);
  if (message === "") return;
  vscode.window
    .showWarningMessage(plain(message), PREVIEW)
    .then((pressed) => pressed && vscode.commands.executeCommand("burnish.previewRequest", vscode.Uri.file(suite)));
}
