import * as vscode from "vscode";
import { FORMATTER_LABELS } from "../../../prompts/templates/formatters";
import type { WorkerApi } from "../../../worker/api";
import { SUITE_NAME } from "../../ids";

const NOT_SURE = { label: "Not sure", detail: "No candidate adds a character that one of these would misread" };

/** Asks once how the application fills the prompt, where nothing shows that. `false` if the user backs out. */
export async function askFormatter(worker: WorkerApi, workspaceState: vscode.Memento, suite: string): Promise<boolean> {
  const asked = `formatterAsked:${suite}`;
  if (!SUITE_NAME.test(suite) || workspaceState.get(asked)) return true;
  const formatters = await worker.suite.formattersInDoubt(suite);
  if (formatters.length === 0) return true;
  const items = formatters.map((formatter) => {
    const [label = "", detail] = FORMATTER_LABELS[formatter].split(": ");
    return { formatter, label, detail: `In the prompt, ${detail}` };
  });
  const choice = await vscode.window.showQuickPick([...items, NOT_SURE], {
    title: "Burnish: Placeholders",
    placeHolder: "How does your application fill this prompt's placeholders?",
    ignoreFocusOut: true,
  });
  if (!choice) return false;
  const formatter = items.find((item) => item === choice)?.formatter;
  if (formatter) await worker.suite.setTemplate(suite, formatter);
  else await workspaceState.update(asked, true);
  return true;
}
