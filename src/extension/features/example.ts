import { existsSync } from "node:fs";
import { cp, readFile } from "node:fs/promises";
import path from "node:path";
import * as vscode from "vscode";
import type { EditorFeature } from "../feature";
import type { JobRunner } from "../runs/runner";

const [PROMPT, SUITE, RECORDING] = ["app.py", "app.burnish.yaml", "recording.jsonl"];

interface Dependencies {
  context: vscode.ExtensionContext;
  runner: JobRunner;
}

export function exampleFeature(dependencies: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.tryExample": {
        run: (how) => tryExample(dependencies, how),
        more: ["Set-up", "A small application with its cases"],
      },
    },
  };
}

/** Opens a copy of the bundled example. With "live" or "replay" it also optimizes that, and resolves with the run's folder. */
async function tryExample({ context, runner }: Dependencies, how: unknown): Promise<string | undefined> {
  const folder = await freshCopy(context.asAbsolutePath("examples/triage"), context.globalStorageUri.fsPath);
  // The walkthrough's tab has no input that extensions can see. Its next step must stay in view.
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  const viewColumn = activeTab && activeTab.input === undefined ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
  await vscode.window.showTextDocument(vscode.Uri.file(path.join(folder, PROMPT)), { viewColumn, preview: false });
  if (how !== "live" && how !== "replay") return undefined;
  const playback = how === "replay" ? path.join(folder, RECORDING) : undefined;
  return runner.start({
    job: "optimize",
    suite: path.join(folder, SUITE),
    options: { playback },
  });
}

/** A copy outside the user's project. A copy whose prompt was edited is left alone, since the recording does not fit it. */
async function freshCopy(bundled: string, storage: string): Promise<string> {
  const promptIn = (folder: string): Promise<string> => readFile(path.join(folder, PROMPT), "utf8").catch(() => "");
  for (let number = 1; ; number++) {
    const folder = path.join(storage, `example-${number}`);
    if (!existsSync(folder)) await cp(bundled, folder, { recursive: true });
    if ((await promptIn(folder)) === (await promptIn(bundled))) return folder;
  }
}
