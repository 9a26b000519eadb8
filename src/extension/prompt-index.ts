import type * as vscode from "vscode";
import type { WorkerApi } from "../worker/api";
import type { WorkerSetup } from "../worker/client";
import { AuditDiagnostics } from "./prompts/diagnostics";
import { PromptLenses } from "./prompts/lenses";
import { RecordedCalls } from "./prompts/recorded-calls";
import { PromptsView } from "./prompts/view";
import { RunStores } from "./runs/stores";
import { defaults } from "./settings";
import { BackgroundWorker } from "./workers/background";

/** Tells VS Code that something which activate.ts registered has changed. */
export interface ViewChanges extends Record<"runs" | "prompts" | "lenses", vscode.EventEmitter<void>> {
  candidates: vscode.EventEmitter<vscode.Uri>;
  reviews: vscode.EventEmitter<vscode.FileChangeEvent[]>;
}

/**
 * Finds and shows the workspace's prompts before the user has started anything. This bundle is loaded as soon as any
 * source file is open, so it must stay small.
 */
export interface PromptIndex {
  changed: ViewChanges;
  workerSetup: WorkerSetup;
  worker: WorkerApi;
  stores: RunStores;
  lenses: PromptLenses;
  audits: AuditDiagnostics;
  prompts: PromptsView;
}

export function createPromptIndex(context: vscode.ExtensionContext, changed: ViewChanges): PromptIndex {
  const workerSetup = { script: context.asAbsolutePath("dist/engine/worker.mjs"), defaults };
  const background = new BackgroundWorker(workerSetup);
  const worker = background.api;
  const stores = new RunStores(context.workspaceState, () => {
    changed.runs.fire();
    changed.lenses.fire();
  });
  const prompts = new PromptsView(worker, () => changed.prompts.fire());
  const audits = new AuditDiagnostics(worker);
  const recorded = new RecordedCalls(worker, () => changed.lenses.fire());
  context.subscriptions.push(recorded, background, stores, prompts, audits);
  return {
    changed,
    workerSetup,
    worker,
    stores,
    prompts,
    audits,
    lenses: new PromptLenses(worker, stores, recorded),
  };
}
