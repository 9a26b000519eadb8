import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { messageOf, Problem } from "../../base/problem";
import { plain, showFile } from "./show";

/** Runs a user's action, and tells them if it goes wrong. A `Problem` comes with a button that opens its location. */
export async function reportErrors<T>(log: vscode.LogOutputChannel, action: () => Promise<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    log.error(error instanceof Problem || !(error instanceof Error) ? messageOf(error) : error);
    if (error instanceof Problem) tellProblem(error);
    else vscode.window.showErrorMessage(plain(messageOf(error)), "Show Log").then((chosen) => chosen && log.show());
    return undefined;
  }
}

/** A problem's message, with its file's path relative to the workspace. */
export function workspaceMessageOf({ reason, location }: Problem): string {
  return new Problem(reason, location && { ...location, file: vscode.workspace.asRelativePath(location.file) }).message;
}

async function tellProblem(problem: Problem): Promise<void> {
  const { location } = problem;
  const actions = location && existsSync(location.file) ? ["Open"] : [];
  if ((await vscode.window.showErrorMessage(plain(workspaceMessageOf(problem)), ...actions)) && location)
    await showFile(location);
}
