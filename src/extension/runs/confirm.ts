import * as vscode from "vscode";
import type { Preview } from "../../jobs/job";
import { describePreview } from "../questions";
import { plain } from "../show";

const [START, PREVIEW] = ["Start", "Preview Request"];

/** Shows a run's estimate and its notices, and waits for the user's answer. */
export async function askToRun(preview: Preview): Promise<"start" | "preview" | undefined> {
  const { question, detail } = describePreview(preview);
  const buttons = preview.request ? [START, PREVIEW] : [START];
  const pressed = await vscode.window.showInformationMessage(question, { modal: true, detail }, ...buttons);
  return pressed === START ? "start" : pressed === PREVIEW ? "preview" : undefined;
}

/** By suite: the notices last warned of. Running a test again and again should not repeat them. */
const warned = new Map<string, string>();

/** For a run that starts with no question: says where its requests differ from what the user's files say. */
export function warnOfNotices(suite: string, { request }: Preview): void {
  const message = request?.notices.join(" ") ?? "";
  if (message === (warned.get(suite) ?? "")) return;
  warned.set(suite, message);
  if (message === "") return;
  vscode.window
    .showWarningMessage(plain(message), PREVIEW)
    .then((pressed) => pressed && vscode.commands.executeCommand("burnish.previewRequest", vscode.Uri.file(suite)));
}
