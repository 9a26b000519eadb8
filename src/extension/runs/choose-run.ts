import path from "node:path";
import * as vscode from "vscode";
import { shortStatusOf } from "../../reports/status";
import type { RunSummary } from "../../runs/history";
import { rootOf } from "../../runs/store";
import { isSearch } from "../../runs/view";
import { nameOf } from "../../runs/view/wording";
import type { EditorCommand } from "../feature";
import { type RunHistory, whenOf } from "./history";
import type { RunPanels } from "./panels";

/** Which runs a command can act on. */
export interface RunFilter {
  fits(run: RunSummary): boolean;
  /** The message for when no run fits. */
  none: string;
  /** Where several runs fit, ask, even if one is in view or belongs to the active file. */
  alwaysAsks?: boolean;
}

export const ANY_RUN: RunFilter = {
  fits: () => true,
  none: "There are no runs yet. Open a prompt and run Burnish: Optimize Prompt.",
  alwaysAsks: true,
};

/** The runs that propose candidates, which can be reviewed and applied. */
export const SEARCH_RUN: RunFilter = {
  fits: ({ started }) => isSearch(started),
  none: "No prompt has been optimized yet. Open one and run Burnish: Optimize Prompt.",
};

/** Works out which run a command means. */
export class RunChooser {
  constructor(
    private readonly history: RunHistory,
    private readonly panels: RunPanels,
  ) {}

  /** Makes the `run` of a command that acts on a run's folder. */
  command(filter: RunFilter, act: (folder: string) => unknown): EditorCommand["run"] {
    return async (argument) => {
      const folder = await this.choose(filter, argument);
      return folder && act(folder);
    };
  }

  /** The folder or the Runs view's item that was given, else the run in view, the active file's newest, or the user's pick. */
  private async choose(filter: RunFilter, argument: unknown): Promise<string | undefined> {
    if (typeof argument === "string") return argument;
    if (argument instanceof vscode.TreeItem) return argument.id;

    const runs = (await this.history.runs()).filter(filter.fits);
    if (runs.length === 0) {
      vscode.window.showInformationMessage(filter.none);
      return undefined;
    }
    const file = vscode.window.activeTextEditor?.document.uri.fsPath;
    const ofFile = runs.filter(({ folder, started }) =>
      started.parts.some(({ place }) => path.resolve(rootOf(folder), place.file) === file),
    );
    const inView = (file ? ofFile : runs).find(({ folder }) => this.panels.isVisible(folder));
    const evident = runs.length === 1 ? runs[0] : filter.alwaysAsks ? undefined : (inView ?? ofFile[0]);
    return evident?.folder ?? pickRun(runs, "Which run?");
  }
}

export async function pickRun(runs: readonly RunSummary[], question: string): Promise<string | undefined> {
  const items = runs.map(({ folder, started, ended, live }) => ({
    folder,
    label: nameOf(started),
    description: `${shortStatusOf(started, ended, live)} · ${whenOf(started)}`,
  }));
  return (await vscode.window.showQuickPick(items, { title: `Burnish: ${question}`, matchOnDescription: true }))
    ?.folder;
}
