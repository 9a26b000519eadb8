import { rm } from "node:fs/promises";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { outcomeOf, shortStatusOf } from "../../reports/status";
import type { Started, Verdict } from "../../runs/events";
import { listRuns, type RunSummary } from "../../runs/history";
import { isSearch } from "../../runs/view";
import { describeModels, describeUsage, nameOf, shortNameOf } from "../../runs/view/wording";
import type { RunStores } from "./stores";

const VERDICT_ICONS: Record<Verdict, [icon: string, color?: string]> = {
  better: ["pass-filled", "testing.iconPassed"],
  worse: ["arrow-down", "testing.iconFailed"],
  unproven: ["question"],
  unchanged: ["dash"],
};

export function whenOf({ at }: Started): string {
  return new Date(at).toLocaleString(vscode.env.language, { dateStyle: "medium", timeStyle: "short" });
}

/** For where there is little room: the time of a run from today, and the day of any other. */
export function shortlyWhen({ at }: Started): string {
  const isToday = new Date(at).toDateString() === new Date().toDateString();
  return new Date(at).toLocaleString(
    vscode.env.language,
    isToday ? { timeStyle: "short" } : { month: "short", day: "numeric" },
  );
}

/** The workspace's runs, for the Runs view. They are read from their journals, so the CLI's runs show up too. */
export class RunHistory {
  constructor(
    private readonly stores: RunStores,
    private readonly log: vscode.LogOutputChannel,
    private readonly runsHere: (folder: string) => boolean,
  ) {}

  async runs(): Promise<RunSummary[]> {
    return listRuns((await this.stores.now()).stores, ({ message }) => this.log.warn(message));
  }

  async items(): Promise<vscode.TreeItem[]> {
    return (await this.runs()).map((run) => this.itemFor(run));
  }

  private itemFor(run: RunSummary): vscode.TreeItem {
    const { folder, started, ended, live } = run;
    const item = new vscode.TreeItem(shortStatusOf(started, ended, live));
    const [icon, color] = iconFor(run);
    item.id = folder;
    item.description = `${shortNameOf(started)} · ${shortlyWhen(started)}`;
    item.iconPath = new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color));
    item.tooltip = [
      `${nameOf(started)} on ${describeModels(started)}`,
      whenOf(started),
      ...(ended
        ? [`${outcomeOf(run).title}: ${outcomeOf(run).detail}`, describeUsage(ended.usage, ended.elapsedMs)]
        : []),
      started.run,
    ].join("\n");
    item.command = { title: "Show Run", command: "burnish.showRun", arguments: [folder] };
    const state = live
      ? this.runsHere(folder)
        ? "running"
        : "elsewhere"
      : ended?.status === "finished"
        ? "finished"
        : "resumable";
    item.contextValue = `${state}${isSearch(started) && ended?.verdict && ended.verdict !== "unchanged" ? " winner" : ""}`;
    return item;
  }

  /** Asks first, and resolves with whether the run was deleted. */
  async delete(folder: string): Promise<boolean> {
    const run = (await this.runs()).find((each) => each.folder === folder);
    if (!run) return false;
    if (run.live) throw new Problem("This run is still in progress. Stop it first.");
    const detail = "Its candidates and results are lost. The cache keeps the model's replies.";
    if (!(await vscode.window.showWarningMessage(`Delete run ${run.started.run}?`, { modal: true, detail }, "Delete")))
      return false;
    await rm(folder, { recursive: true, maxRetries: 3 });
    this.stores.changed();
    return true;
  }
}

function iconFor({ ended, live }: RunSummary): [icon: string, color?: string] {
  if (live) return ["pulse"];
  if (ended?.status === "failed") return ["error", "testing.iconErrored"];
  if (ended?.status !== "finished") return ["debug-pause"];
  return ended.verdict ? VERDICT_ICONS[ended.verdict] : ["beaker"];
}
