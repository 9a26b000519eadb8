import * as vscode from "vscode";
import { DEFAULT_CASE_COUNT } from "../../suites/new-suite/intent";

export async function askCount(title: string, usual = DEFAULT_CASE_COUNT): Promise<number | undefined> {
  const typed = await vscode.window.showInputBox({
    title,
    prompt: "How many cases?",
    value: String(usual),
    ignoreFocusOut: true,
    validateInput: (text) => (/^[1-9]\d{0,3}$/.test(text.trim()) ? undefined : "Type a whole number from 1 to 9999."),
  });
  return typed === undefined ? undefined : Number(typed);
}
