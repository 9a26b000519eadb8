import type * as vscode from "vscode";
import { messageOf } from "../../base/problem";
import type { Started } from "../../runs/events";
import { summaryOf } from "../../runs/history";
import { follow } from "../../runs/journal/follow";
import { readOverview } from "../../runs/journal/overview-file";
import { readResults } from "../../runs/journal/read";
import { journalIn } from "../../runs/store";
import { forScreen } from "../../runs/view/overview";
import { shortNameOf } from "../../runs/view/wording";
import type { ToPanel } from "../../worker/messages/panel";
import { shortlyWhen } from "./history";

function titleOf(started: Started): string {
  return `Burnish: ${shortNameOf(started)} · ${shortlyWhen(started)}`;
}

/** Keeps a panel in step with its run's journal, until `signal` aborts. */
export async function feed(panel: vscode.WebviewPanel, folder: string, signal: AbortSignal): Promise<void> {
  const post = async (message: ToPanel): Promise<unknown> => signal.aborted || panel.webview.postMessage(message);
  try {
    await post({ type: "run", folder });
    const saved = await readOverview(folder);
    if (saved) {
      await post({ type: "overview", overview: saved.overview });
      const summary = await summaryOf(folder);
      if (summary && !signal.aborted) panel.title = titleOf(summary.started);
      // The overview serves until the journal grows. Then the whole journal is sent, below.
      for await (const { events } of follow(folder, signal, saved.journalBytes)) if (events.length > 0) break;
    }
    for await (const { events, writer, isPartial } of follow(folder, signal)) {
      if (events[0]?.type === "started") panel.title = titleOf(events[0]);
      await post({
        type: "events",
        events: events.map(forScreen),
        isPartial,
        runner: writer === undefined ? "none" : writer === process.pid ? "here" : "elsewhere",
      });
    }
  } catch (error) {
    await post({ type: "unreadable", message: messageOf(error) });
  }
}

/** Sends one candidate's results, which the overview left out. */
export async function feedResults({ webview }: vscode.WebviewPanel, folder: string, candidate: number): Promise<void> {
  const message = await readResults(journalIn(folder), candidate).then(
    (events): ToPanel => ({ type: "results", events: events.map(forScreen) }),
    (error: unknown): ToPanel => ({ type: "unreadable", message: messageOf(error) }),
  );
  await webview.postMessage(message);
}
