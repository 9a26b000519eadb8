import type * as vscode from "vscode";
import type { TaskRunner } from "../workers/tasks";
import type { Consent } from "./consent";
import type { KeyStore } from "./keys";

/** What it takes to pick a model and to try it out. */
export interface ModelAccess {
  keys: KeyStore;
  consent: Consent;
  tasks: TaskRunner;
  /** Remembers the model that was picked last. */
  globalState: vscode.Memento;
}
