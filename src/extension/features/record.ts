import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import type { EditorFeature } from "../feature";
import { askText } from "../models/ask-text";
import { plain } from "../workbench/show";

const TITLE = "Burnish: Record Model Calls";
const LAST = "lastRecording";

export function recordFeature({ context }: { context: vscode.ExtensionContext }): EditorFeature {
  return {
    commands: {
      "burnish.record": {
        run: () => record(context),
        more: ["Cases", "Run your program, and keep its requests as cases"],
      },
    },
  };
}

/** Runs the command line's `record` as a task, so that the program has a terminal and the user can stop it. */
async function record({ workspaceState, extensionUri }: vscode.ExtensionContext): Promise<void> {
  const active = vscode.window.activeTextEditor?.document.uri;
  const folder = (active && vscode.workspace.getWorkspaceFolder(active)) ?? vscode.workspace.workspaceFolders?.[0];
  if (!folder || !vscode.workspace.isTrusted)
    throw new Problem("Recording runs your program. Open its folder, and trust it.");
  const last = workspaceState.get<{ command: string; out: string }>(LAST);
  const command = await askText(
    TITLE,
    "The command that runs your program or its tests. Its calls are real, and cost what they always do",
    last?.command,
  );
  const out =
    command &&
    (await askText(
      "Burnish: File for the Calls",
      "It will hold your users' data, so git will ignore it",
      last?.out ?? "calls.jsonl",
    ));
  if (!command || !out) return;
  await workspaceState.update(LAST, { command, out });

  const cli = vscode.Uri.joinPath(extensionUri, "dist", "engine", "cli.mjs").fsPath;
  const execution = new vscode.ProcessExecution(process.execPath, [cli, "record", "--out", out, "--", command], {
    cwd: folder.uri.fsPath,
    env: { ELECTRON_RUN_AS_NODE: "1" },
  });
  const file = vscode.Uri.file(path.resolve(folder.uri.fsPath, out));
  const before = await sizeOf(file);
  await runToEnd(new vscode.Task({ type: "process" }, folder, "Record model calls", "Burnish", execution));
  if ((await sizeOf(file)) > before)
    vscode.window.showInformationMessage(
      plain(`The calls are in ${out}. Press Optimize above a prompt, and pick that file as its cases.`),
    );
  else vscode.window.showWarningMessage("No model call was recorded. The terminal says why.");
}

const sizeOf = (file: vscode.Uri): Thenable<number> =>
  vscode.workspace.fs.stat(file).then(
    ({ size }) => size,
    () => 0,
  );

function runToEnd(task: vscode.Task): Promise<void> {
  return new Promise((resolve, reject) => {
    const listener = vscode.tasks.onDidEndTask(({ execution }) => {
      if (execution.task.source !== task.source || execution.task.name !== task.name) return;
      listener.dispose();
      resolve();
    });
    vscode.tasks.executeTask(task).then(undefined, (error) => {
      listener.dispose();
      reject(error);
    });
  });
}
