import * as vscode from "vscode";
import { plain } from "../workbench/show";

/** `undefined` if the user cancels, or types nothing. */
export async function askText(title: string, prompt: string, value?: string): Promise<string | undefined> {
  return (
    (await vscode.window.showInputBox({ title, prompt: plain(prompt), value, ignoreFocusOut: true }))?.trim() ||
    undefined
  );
}
