import { statSync } from "node:fs";
import * as vscode from "vscode";
import { listRuns, type RunSummary } from "../../runs/history";
import { journalIn } from "../../runs/store";
import { nameOf, shortNameOf } from "../../runs/view/wording";
import type { RunStores } from "./stores";

const OFFERED = "offeredResume";

async function cutOffRuns(stores: RunStores): Promise<(RunSummary & { stamp: string })[]> {
  return (await listRuns((await stores.now()).stores))
    .filter(({ live, ended }) => !live && (!ended || ended.cause?.by === "window"))
    .map((run) => ({ ...run, stamp: `${run.started.run} ${statSync(journalIn(run.folder)).size}` }));
}

/**
 * Offers to resume the newest run that a kill or a closing window cut off. Each interruption is offered in one window
 * only. The offer is in the status bar, since a notification could not be taken back once the run goes on.
 */
export async function offerResume(
  stores: RunStores,
  memory: vscode.Memento,
  onChange: vscode.Event<void>,
): Promise<void> {
  const runs = await cutOffRuns(stores);
  const offered = memory.get<string[]>(OFFERED, []);
  const run = runs.find(({ stamp }) => !offered.includes(stamp));
  if (!run) return;
  await memory.update(
    OFFERED,
    runs.map(({ stamp }) => stamp),
  );

  const item = vscode.window.createStatusBarItem("burnish.resume", vscode.StatusBarAlignment.Left);
  item.name = "Burnish Interrupted Run";
  item.text = `$(debug-continue) Burnish: resume ${shortNameOf(run.started)}`;
  item.tooltip = `The run on ${nameOf(run.started)} was cut off. What it paid for is saved.`;
  item.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");
  item.command = { title: "Resume", command: "burnish.resume", arguments: [run.folder] };
  item.show();
  const listener = onChange(async () => {
    if ((await cutOffRuns(stores)).every(({ stamp }) => stamp !== run.stamp))
      vscode.Disposable.from(item, listener).dispose();
  });
}
