import * as vscode from "vscode";

export const DEFAULT_CASE_COUNT = 60;
/** A third are held out, and fewer than 50 of those seldom prove a gain. */
export const DEFAULT_LABEL_COUNT = 150;
export const DRAFT = "draft";

export const DRAFT_ITEM: vscode.QuickPickItem = {
  label: "$(sparkle) Draft cases with a model",
  description: `${DEFAULT_CASE_COUNT} cases for you to edit, in about 70 short calls`,
};

/** `undefined` if the user backs out. An empty answer gives no objective. */
export async function askIntent(): Promise<{ objective: string | undefined } | undefined> {
  const typed = await vscode.window.showInputBox({
    title: "Burnish: Intent",
    prompt: "In a sentence: what is this prompt for, and what is a good reply?",
    placeHolder: "Routes support mail to billing, bugs or sales. A program reads the one word.",
    ignoreFocusOut: true,
  });
  return typed === undefined ? undefined : { objective: typed.trim() || undefined };
}
