import * as vscode from "vscode";
import { writerOf } from "../../runs/journal/lock";
import { type FromPanel, fromPanelSchema, panelStateSchema } from "../../worker/messages/panel";
import { PANEL_TYPE } from "../ids";
import { loadWebview } from "../webviews/load";
import { reportErrors } from "../workbench/report-errors";
import { feed, feedResults } from "./panel-feed";

type PanelListener = (folder: string, message: FromPanel) => Promise<unknown>;

interface OpenPanel {
  panel: vscode.WebviewPanel;
  folder: string;
  series?: string;
  feeding?: AbortController;
}

/** The run panels, one for each run. A panel is fed from the run's journal, live or not. */
export class RunPanels {
  private readonly open = new Set<OpenPanel>();
  private readonly listeners: PanelListener[] = [];

  constructor(
    private readonly extension: vscode.Uri,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Lets a feature act on the buttons of every run's panel. What `listener` throws is shown to the user. */
  onMessage(listener: PanelListener): void {
    this.listeners.push(listener);
  }

  /**
   * A panel that opens because its run starts leaves the focus where it is. Pass `focus` when the user asks for it. A
   * run of a `series` takes over the panel of the one before it, so that evaluating again and again needs one tab.
   */
  show(folder: string, { focus = false, series }: { focus?: boolean; series?: string } = {}): void {
    const earlier =
      series && [...this.open].find((each) => each.series === series && writerOf(each.folder) === undefined);
    const existing = this.panelOf(folder) ?? earlier;
    if (existing) {
      if (existing.folder !== folder) {
        existing.folder = folder;
        if (existing.panel.visible) this.startFeed(existing);
      }
      existing.panel.reveal(undefined, !focus);
      return;
    }
    const viewColumn =
      [...this.open].at(-1)?.panel.viewColumn ??
      (vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
    const options = { viewColumn, preserveFocus: !focus };
    this.attach({
      panel: vscode.window.createWebviewPanel(PANEL_TYPE, "Burnish", options, { enableFindWidget: true }),
      folder,
      series,
    });
  }

  revive(panel: vscode.WebviewPanel, state: unknown): void {
    const folder = panelStateSchema.safeParse(state).data?.folder;
    if (folder === undefined || this.panelOf(folder)) panel.dispose();
    else this.attach({ panel, folder });
  }

  isVisible(folder: string): boolean {
    return this.panelOf(folder)?.panel.visible === true;
  }

  close(folder: string): void {
    this.panelOf(folder)?.panel.dispose();
  }

  private panelOf(folder: string): OpenPanel | undefined {
    return [...this.open].find((each) => each.folder === folder);
  }

  private startFeed(open: OpenPanel): void {
    open.feeding?.abort();
    open.feeding = new AbortController();
    feed(open.panel, open.folder, open.feeding.signal);
  }

  private attach(open: OpenPanel): void {
    const { panel } = open;
    this.open.add(open);
    panel.onDidDispose(() => {
      open.feeding?.abort();
      this.open.delete(open);
    });
    // A hidden webview is thrown away, and says "ready" again when it comes back.
    panel.onDidChangeViewState(() => panel.visible || open.feeding?.abort());
    panel.webview.onDidReceiveMessage((received: unknown) => {
      const message = fromPanelSchema.safeParse(received).data;
      if (message?.type === "ready") this.startFeed(open);
      else if (message?.type === "want-results") feedResults(panel, open.folder, message.candidate);
      else if (message)
        for (const listener of this.listeners) reportErrors(this.log, () => listener(open.folder, message));
    });
    loadWebview(panel, this.extension, "run", open.folder);
  }
}
