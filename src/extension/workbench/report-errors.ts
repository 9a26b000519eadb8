import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { messageOf, Problem } from "../../base/problem";
import { plain, showFile } from "../show";

/** Runs a user's action, and tells them if it goes wrong. A `Problem` comes with a way to its place. */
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

async function tellProblem({ reason, location }: Problem): Promise<void> {
  const near = location && { ...location, file: vscode.workspace.asRelativePath(location.file) };
  const actions = location && existsSync(location.file) ? ["Open"] : [];
  if ((await vscode.window.showErrorMessage(plain(new Problem(reason, near).message), ...actions)) && location)
    await showFile(location);
}
