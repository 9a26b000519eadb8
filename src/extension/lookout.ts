import type * as vscode from "vscode";
import { Inspector } from "./workers/inspector";
import { Audits } from "./prompts/diagnostics";
import { Lenses } from "./prompts/lenses";
import { PromptsView } from "./prompts/view";
import { Stores } from "./runs/stores";

/** What shows prompts before the user has started anything. It is loaded beside any source file, so it must stay small. */
export interface Lookout {
  inspector: Inspector;
  stores: Stores;
  lenses: Lenses;
  audits: Audits;
  prompts: PromptsView;
}

export function createLookout(
  context: vscode.ExtensionContext,
  changed: Record<"runs" | "prompts" | "lenses", vscode.EventEmitter<void>>,
): Lookout {
  const inspector = new Inspector(context.asAbsolutePath("dist/engine/worker.mjs"));
  const stores = new Stores(context.workspaceState, () => {
    changed.runs.fire();
    changed.lenses.fire();
  });
  const prompts = new PromptsView(inspector, () => changed.prompts.fire());
  const audits = new Audits(inspector);
  context.subscriptions.push(inspector, stores, prompts, audits);
  return { inspector, stores, prompts, audits, lenses: new Lenses(inspector, stores, () => changed.lenses.fire()) };
}
