import path from "node:path";
import * as vscode from "vscode";
import type { RunSummary } from "../../runs/history";
import { briefOf, nameOf } from "../../runs/narrate";
import { rootOf } from "../../runs/store";
import { whenOf } from "./history";
import type { Services } from "../services";

type Want = "any" | "running" | "resumable" | "optimized";

const NONE: Record<Want, string> = {
  any: "There are no runs yet. Open a prompt and run Burnish: Optimize Prompt.",
  running: "No run is going on in this window.",
  resumable: "There is no stopped run to resume.",
  optimized: "No prompt has been optimized yet. Open one and run Burnish: Optimize Prompt.",
};

/** The run that a command means: the one it was given, the one in view, the active file's newest, or the user's pick. */
export async function chooseRun(
  { history, panels, runner }: Services,
  argument: unknown,
  want: Want,
): Promise<string | undefined> {
  if (typeof argument === "string") return argument;
  if (argument instanceof vscode.TreeItem) return argument.id;

  const fits: Record<Want, (run: RunSummary) => boolean> = {
    any: () => true,
    running: ({ folder }) => runner.isRunning(folder),
    resumable: ({ ended, live }) => !live && ended?.status !== "finished",
    optimized: ({ started }) => started.job === "optimize",
  };
  const runs = (await history.runs()).filter(fits[want]);
  if (runs.length === 0) {
    vscode.window.showInformationMessage(NONE[want]);
    return undefined;
  }
  const file = vscode.window.activeTextEditor?.document.uri.fsPath;
  const ofFile = runs.filter(({ folder, started }) =>
    started.parts.some(({ place }) => path.resolve(rootOf(folder), place.file) === file),
  );
  const inView = (file ? ofFile : runs).find(({ folder }) => panels.isVisible(folder));
  const evident = runs.length === 1 ? runs[0] : want === "any" ? undefined : (inView ?? ofFile[0]);
  return evident?.folder ?? pickRun(runs, "Which run?");
}

export async function pickRun(runs: readonly RunSummary[], question: string): Promise<string | undefined> {
  const items = runs.map(({ folder, started, ended, live }) => ({
    folder,
    label: nameOf(started),
    description: `${briefOf(started, ended, live)} · ${whenOf(started)}`,
  }));
  return (await vscode.window.showQuickPick(items, { title: `Burnish: ${question}`, matchOnDescription: true }))
    ?.folder;
}
