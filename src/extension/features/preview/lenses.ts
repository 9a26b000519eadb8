import * as vscode from "vscode";
import * as z from "zod";
import type { RequestPreview } from "../../../runner/preview";
import { formOf, PENDING } from "./document";

/** What a lens of a preview asks for. It is the argument of `PREVIEW_COMMAND`. */
export const actionSchema = z.object({
  suite: z.string(),
  action: z.enum(["previous", "next", "choose", "text", "json", "back", "cancel"]),
});
export type PreviewAction = z.infer<typeof actionSchema>;

export const PREVIEW_COMMAND = "burnish.previewRequest";
const PENDING_LINES = PENDING.text.split("\n").length - 1;

export function lensesFor(uri: vscode.Uri, shown: RequestPreview["case"], hasPendingRun: boolean): vscode.CodeLens[] {
  const { number = 1, of = 1 } = shown ?? {};
  const lenses: [show: boolean, title: string, PreviewAction["action"]][] = [
    [hasPendingRun, "$(play) Continue to Run", "back"],
    [hasPendingRun, "Cancel Run", "cancel"],
    [of > 1, "$(chevron-left) Previous", "previous"],
    [of > 1, `Case ${number} of ${of}`, "choose"],
    [of > 1, "$(chevron-right) Next", "next"],
    [formOf(uri) === "text", "Show JSON", "json"],
    [formOf(uri) === "json", "Show Text", "text"],
  ];
  // In a narrow column one row cannot hold them all, so the run's lenses and the case's each stand above their own text.
  const caseLine = hasPendingRun && formOf(uri) === "text" ? PENDING_LINES : 0;
  return lenses.flatMap(([show, title, action]) => {
    const line = action === "back" || action === "cancel" ? 0 : caseLine;
    const command = { title, command: PREVIEW_COMMAND, arguments: [{ suite: uri.query, action }] };
    return show ? new vscode.CodeLens(new vscode.Range(line, 0, line, 0), command) : [];
  });
}

export async function askCase({ number, of }: NonNullable<RequestPreview["case"]>): Promise<number | undefined> {
  const isCase = (text: string): boolean => /^\d+$/.test(text.trim()) && Number(text) >= 1 && Number(text) <= of;
  const typed = await vscode.window.showInputBox({
    title: "Burnish: Which case?",
    value: String(number),
    validateInput: (text) => (isCase(text) ? undefined : `Type a number from 1 to ${of}.`),
  });
  return typed === undefined ? undefined : Number(typed);
}
