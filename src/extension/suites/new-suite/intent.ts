import * as vscode from "vscode";

export const USUAL_COUNT = 60;
export const DRAFT = "draft";

export const DRAFT_ITEM: vscode.QuickPickItem = {
  label: "$(sparkle) Draft cases with a model",
  description: `${USUAL_COUNT} cases for you to edit, in about 70 short calls`,
};

/** `undefined` if the user backs out. They may leave it empty. */
export async function askIntent(): Promise<{ objective: string | undefined } | undefined> {
  const typed = await vscode.window.showInputBox({
    title: "Burnish: Intent",
    prompt: "In a sentence: what is this prompt for, and what is a good reply?",
    placeHolder: "Routes support mail to billing, bugs or sales. A program reads the one word.",
    ignoreFocusOut: true,
  });
  return typed === undefined ? undefined : { objective: typed.trim() || undefined };
}
