import { writeFileSync } from "node:fs";
import path from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

/** Runs inside the extension host, and records the longest time for which its event loop was held up. */

const SETTLE_MS = 8000;

async function longestBlockMs(work: () => Thenable<unknown>): Promise<{ ms: number; seconds: number }> {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  const begun = performance.now();
  delays.enable();
  await sleep(10);
  await work();
  await sleep(10);
  delays.disable();
  return { ms: delays.max / 1e6, seconds: (performance.now() - begun) / 1000 };
}

export async function run(): Promise<void> {
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  const job = (command: string) => async (): Promise<void> => {
    const folder = await vscode.commands.executeCommand(command, vscode.Uri.file(path.join(root, "sort.burnish.yaml")));
    if (typeof folder !== "string") throw new Error(`${command} did not run.`);
  };
  // VS Code's own extensions start up in the same event loop.
  await vscode.window.showTextDocument(vscode.Uri.file(path.join(root, "sort.md")));
  await sleep(SETTLE_MS);
  const blocks = {
    "idle VS Code": await longestBlockMs(() => sleep(5000)),
    "first use, which loads the host's bundle": await longestBlockMs(() =>
      vscode.commands.executeCommand("burnish.refreshRuns"),
    ),
    "optimize, heavy budget": await longestBlockMs(job("burnish.optimize")),
    "evaluate, all cases": await longestBlockMs(job("burnish.evaluate")),
  };
  writeFileSync(path.join(root, "blocks.json"), JSON.stringify(blocks));
}
