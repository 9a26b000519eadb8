import path from "node:path";
import * as vscode from "vscode";
import { percent } from "../../base/text/wording";
import { phaseOf } from "../../reports/status";
import { follow } from "../../runs/journal/follow";
import { bestOf, foldAll, type RunView, scoreSummaryOf } from "../../runs/view";
import { describeUsage, nameOf, progressOf, scoreText, shortNameOf } from "../../runs/view/wording";

/** Shows a live run in the status bar until `signal` aborts. */
export async function showStatus(folder: string, signal: AbortSignal): Promise<void> {
  const item = vscode.window.createStatusBarItem(
    `burnish.run.${path.basename(folder)}`,
    vscode.StatusBarAlignment.Left,
  );
  item.name = "Burnish Run";
  item.command = { title: "Show Run", command: "burnish.showRun", arguments: [folder] };
  let view: RunView | undefined;
  try {
    for await (const { events } of follow(folder, signal)) {
      view = foldAll(view, events);
      if (!view) continue;
      const { score } = view.bests.length > 0 ? scoreSummaryOf(view, bestOf(view)) : { score: null };
      item.text = `${view.pauses.size > 0 ? "$(debug-pause)" : "$(pulse)"} Burnish: ${shortNameOf(view.started)} ${view.pauses.size > 0 ? "paused, " : ""}${percent(progressOf(view))} done${score === null ? "" : `, best ${scoreText(view.started, score)}`}`;
      item.tooltip = `${nameOf(view.started)}\n${phaseOf(view)}\n${describeUsage(view.usage, view.elapsedMs)}`;
      item.show();
    }
  } finally {
    item.dispose();
  }
}
