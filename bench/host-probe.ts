import { copyFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

/** Runs inside the extension host, and records the longest time for which its event loop was held up. */

const SETTLE_MS = 8000;

/** The clock also counts the time for which other processes had the processor. `cpuMs` is the host's own work. */
async function longestBlockMs(work: () => Thenable<unknown>): Promise<{ ms: number; cpuMs: number }> {
  const longest = { ms: 0, cpuMs: 0 };
  let last = now();
  const ticks = setInterval(() => {
    const tick = now();
    longest.ms = Math.max(longest.ms, tick.ms - last.ms);
    longest.cpuMs = Math.max(longest.cpuMs, tick.cpuMs - last.cpuMs);
    last = tick;
  }, 1);
  await work();
  await sleep(10);
  clearInterval(ticks);
  return longest;
}

function now(): { ms: number; cpuMs: number } {
  // VS Code's Node has this; the oldest that the command line supports does not.
  const { user, system } = (process as typeof process & { threadCpuUsage(): NodeJS.CpuUsage }).threadCpuUsage();
  return { ms: performance.now(), cpuMs: (user + system) / 1000 };
}

export async function run(): Promise<void> {
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  const job = (command: string) => async (): Promise<void> => {
    const suite = path.join(root, "sort.burnish.yaml");
    copyFileSync(path.join(root, "suite.txt"), suite);
    const folder = await vscode.commands.executeCommand(command, vscode.Uri.file(suite));
    if (typeof folder !== "string") throw new Error(`${command} did not run.`);
  };
  const baseUrl = vscode.workspace.getConfiguration("burnish").get<string>("baseUrl");
  // VS Code's own extensions start up in the same event loop.
  await vscode.window.showTextDocument(vscode.Uri.file(path.join(root, "sort.md")));
  await sleep(SETTLE_MS);
  const blocks = {
    "idle VS Code": await longestBlockMs(() => sleep(5000)),
    "first use, which loads the host's bundle": await longestBlockMs(() =>
      vscode.commands.executeCommand("burnish.refreshRuns"),
    ),
    // VS Code loads the system's certificates then, whichever extension asks.
    "the window's first fetch, without Burnish": await longestBlockMs(() => fetch(`${baseUrl}/models`)),
    "optimize, heavy budget": await longestBlockMs(job("burnish.optimize")),
    "evaluate, all cases": await longestBlockMs(job("burnish.evaluate")),
  };
  writeFileSync(path.join(root, "blocks.json"), JSON.stringify(blocks));
}
