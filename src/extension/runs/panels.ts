import * as vscode from "vscode";
import { type FromPanel, fromPanelSchema, panelStateSchema } from "../../worker/messages/panel";
import { PANEL_TYPE } from "../ids";
import { loadWebview } from "../webviews/load";
import { reportErrors } from "../workbench/report-errors";
import { feed, feedResults } from "./panel-feed";

type PanelListener = (folder: string, message: FromPanel) => Promise<unknown>;

/** The run panels, one for each run. A panel is fed from the run's journal, live or not. */
export class RunPanels {
  private readonly open = new Map<string, vscode.WebviewPanel>();
  private readonly listeners: PanelListener[] = [];

  constructor(
    private readonly extension: vscode.Uri,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Lets a feature act on the buttons of every run's panel. What `listener` throws is shown to the user. */
  onMessage(listener: PanelListener): void {
    this.listeners.push(listener);
  }

  /** A panel that opens because its run starts leaves the focus where it is. Pass `focus` when the user asks for it. */
  show(folder: string, { focus = false } = {}): void {
    const existing = this.open.get(folder);
    if (existing) {
      existing.reveal(undefined, !focus);
      return;
    }
    const viewColumn =
      [...this.open.values()].at(-1)?.viewColumn ??
      (vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
    this.attach(
      vscode.window.createWebviewPanel(
        PANEL_TYPE,
        "Burnish",
        { viewColumn, preserveFocus: !focus },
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
      } else if (message?.type === "want-results") feedResults(panel, folder, message.candidate);
      else if (message) for (const listener of this.listeners) reportErrors(this.log, () => listener(folder, message));
    });
    loadWebview(panel, this.extension, "run", folder);
  }
}
