import { rm } from "node:fs/promises";
import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { createStore, storeFor } from "../../runs/store";
import type { EditorFeature } from "../feature";
import { askText } from "../models/ask-text";
import type { SuiteResolver } from "../suites/resolver";
import { plain } from "../workbench/show";
import type { TaskRunner } from "../workers/tasks";

const TITLE = "Burnish: Record Model Calls";
const LAST = "lastRecording";

type LastRecording = { command: string; out: string };
type UserProgram = { command: string; folder: vscode.WorkspaceFolder };

interface Dependencies {
  context: vscode.ExtensionContext;
  tasks: TaskRunner;
  suites: SuiteResolver;
}

export function recordFeature(dependencies: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.record": {
        run: () => record(dependencies.context),
        more: ["Cases", "Run your program, and keep its requests as cases"],
      },
      "burnish.confirmSent": {
        run: dependencies.suites.command({ cases: "none" }, (suite) => confirm(dependencies, suite)),
        more: ["Check", "Run your program, and see that it sends the prompt as it was measured"],
      },
    },
  };
}

async function record(context: vscode.ExtensionContext): Promise<void> {
  const program = await askProgram(context, vscode.window.activeTextEditor?.document.uri);
  const last = context.workspaceState.get<Partial<LastRecording>>(LAST);
  const out =
    program &&
    (await askText(
      "Burnish: File for the Calls",
      "It will hold your users' data, so git will ignore it",
      last?.out ?? "calls.jsonl",
    ));
  if (!program || !out) return;
  await context.workspaceState.update(LAST, { ...last, out });
  if (await recordInto(context, program, out))
    vscode.window.showInformationMessage(
      plain(`The calls are in ${out}. Each prompt that they send now offers to be optimized on them.`),
    );
}

/** Records into the store, and deletes that recording once it has been read. */
async function confirm({ context, tasks }: Dependencies, suite: string): Promise<void> {
  const program = await askProgram(context, vscode.Uri.file(suite));
  if (!program) return;
  const store = storeFor(suite);
  createStore(store);
  const out = path.join(store, `confirm-${Date.now()}.jsonl`);
  try {
    if (!(await recordInto(context, program, out, ["--confirm", suite]))) return;
    const { isConfirmed, message } = await tasks.run(({ api }) => api.record.confirm(suite, out));
    (isConfirmed ? vscode.window.showInformationMessage : vscode.window.showWarningMessage)(plain(message));
  } finally {
    await rm(out, { force: true });
  }
}

async function askProgram(
  { workspaceState }: vscode.ExtensionContext,
  near: vscode.Uri | undefined,
): Promise<UserProgram | undefined> {
  const folder = (near && vscode.workspace.getWorkspaceFolder(near)) ?? vscode.workspace.workspaceFolders?.[0];
  if (!folder || !vscode.workspace.isTrusted)
    throw new Problem("Recording runs your program. Open its folder, and trust it.");
  const last = workspaceState.get<Partial<LastRecording>>(LAST);
  const command = await askText(
    TITLE,
    "The command that runs your program or its tests. Its calls are real, and cost what they always do",
    last?.command,
  );
  if (!command) return undefined;
  await workspaceState.update(LAST, { ...last, command });
  return { command, folder };
}

/**
 * Runs the command line's `record` as a task, so that the program has a terminal and the user can stop it. Returns
 * whether it recorded a call.
 */
async function recordInto(
  { extensionUri }: vscode.ExtensionContext,
  { command, folder }: UserProgram,
  out: string,
  flags: string[] = [],
): Promise<boolean> {
  const cli = vscode.Uri.joinPath(extensionUri, "dist", "engine", "cli.mjs").fsPath;
  const execution = new vscode.ProcessExecution(
    process.execPath,
    [cli, "record", "--out", out, ...flags, "--", command],
    {
      cwd: folder.uri.fsPath,
      env: { ELECTRON_RUN_AS_NODE: "1" },
    },
  );
  const file = vscode.Uri.file(path.resolve(folder.uri.fsPath, out));
  const before = await sizeOf(file);
  await runToEnd(new vscode.Task({ type: "process" }, folder, "Record model calls", "Burnish", execution));
  const hasGrown = (await sizeOf(file)) > before;
  if (!hasGrown) vscode.window.showWarningMessage("No model call was recorded. The terminal says why.");
  return hasGrown;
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
