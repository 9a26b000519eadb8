import * as vscode from "vscode";
import { messageOf } from "../base/problem";
import { shortened } from "../base/wording";
import type { RunEvent } from "../runs/events";
import { follow } from "../runs/follow";
import { nameOf } from "../runs/narrate";
import { type FromPanel, fromPanelSchema, panelStateSchema, type ToPanel } from "../worker/protocol";
import { PANEL_TYPE } from "./ids";
import { loadWebview } from "./webview";

/** More of one input or output than this is of no use on a screen. The journal has it all. */
const SHOWN_CHARACTERS = 10_000;

/** The run panels, one for each run. A panel is fed from the run's journal, live or not. */
export class Panels {
  private readonly open = new Map<string, vscode.WebviewPanel>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly act: (folder: string, message: FromPanel) => unknown,
  ) {}

  show(folder: string): void {
    const existing = this.open.get(folder);
    if (existing) {
      existing.reveal(undefined, true);
      return;
    }
    const viewColumn =
      [...this.open.values()].at(-1)?.viewColumn ??
      (vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
    this.attach(
      vscode.window.createWebviewPanel(
        PANEL_TYPE,
        "Burnish",
        { viewColumn, preserveFocus: true },
        { enableFindWidget: true },
      ),
      folder,
    );
  }

  revive(panel: vscode.WebviewPanel, state: unknown): void {
    const folder = panelStateSchema.safeParse(state).data?.folder;
    if (folder === undefined || this.open.has(folder)) panel.dispose();
    else this.attach(panel, folder);
  }

  isVisible(folder: string): boolean {
    return this.open.get(folder)?.visible === true;
  }

  close(folder: string): void {
    this.open.get(folder)?.dispose();
  }

  private attach(panel: vscode.WebviewPanel, folder: string): void {
    let feeding: AbortController | undefined;
    this.open.set(folder, panel);
    panel.onDidDispose(() => {
      feeding?.abort();
      this.open.delete(folder);
    });
    // A hidden webview is thrown away, and says "ready" again when it comes back.
    panel.onDidChangeViewState(() => panel.visible || feeding?.abort());
    panel.webview.onDidReceiveMessage((received: unknown) => {
      const message = fromPanelSchema.safeParse(received).data;
      if (message?.type === "ready") {
        feeding?.abort();
        feeding = new AbortController();
        feed(panel, folder, feeding.signal);
      } else if (message) this.act(folder, message);
    });
    loadWebview(panel, this.extension, "run", folder);
  }
}

async function feed(panel: vscode.WebviewPanel, folder: string, signal: AbortSignal): Promise<void> {
  const post = async (message: ToPanel): Promise<unknown> => signal.aborted || panel.webview.postMessage(message);
  try {
    for await (const { events, writer } of follow(folder, signal)) {
      if (events[0]?.type === "started") panel.title = `Burnish: ${nameOf(events[0])}`;
      await post({
        type: "events",
        events: events.map(forScreen),
        runner: writer === undefined ? "none" : writer === process.pid ? "here" : "elsewhere",
      });
    }
  } catch (error) {
    await post({ type: "unreadable", message: messageOf(error) });
  }
}

function forScreen(event: RunEvent): RunEvent {
  if (event.type === "call") return { ...event, reply: { ...event.reply, text: "" } };
  if (event.type === "case") return { ...event, input: shortened(event.input, SHOWN_CHARACTERS) };
  return event.type === "result"
    ? { ...event, output: event.output && shortened(event.output, SHOWN_CHARACTERS) }
    : event;
}
