import * as vscode from "vscode";
import type { Defaults } from "../models/resolve";

function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("burnish");
}

/** In an untrusted workspace VS Code gives only the user's own values, since package.json restricts these settings. */
export function defaults(): Defaults {
  return {
    model: settings().get<string>("model") || process.env.BURNISH_MODEL || undefined,
    baseUrl: settings().get<string>("baseUrl") || process.env.OPENAI_BASE_URL || undefined,
    trusted: vscode.workspace.isTrusted,
  };
}

export function showsLenses(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration("burnish", document).get<boolean>("codeLens") !== false;
}

export function confirmsBeforeRun(): boolean {
  return settings().get<boolean>("confirmBeforeRun") !== false;
}
