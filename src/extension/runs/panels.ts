import * as vscode from "vscode";
import { type FromPanel, fromPanelSchema, panelStateSchema } from "../../worker/protocol";
import { feed, feedResults } from "./panel-feed";
import { PANEL_TYPE } from "../ids";
import { loadWebview } from "../webviews/load";

/** The run panels, one for each run. A panel is fed from the run's journal, live or not. */
export class Panels {
  private readonly open = new Map<string, vscode.WebviewPanel>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly act: (folder: string, message: FromPanel) => unknown,
  ) {}

  /** A run that starts leaves the user typing where they were. One that they ask for takes the focus. */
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
      else if (message) this.act(folder, message);
    });
    loadWebview(panel, this.extension, "run", folder);
  }
}
