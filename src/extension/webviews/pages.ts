import path from "node:path";
import * as vscode from "vscode";
import { type FromPage, fromPageSchema, type PageKind, pageStateSchema } from "../../worker/pages";
import { PAGE_TYPE, SUITE_NAME } from "../ids";
import type { Services } from "../services";
import { showFile } from "../show";
import { loadWebview } from "./load";
import { drafts } from "../features/drafting/page";
import { type Behaviour, Page } from "./page";
import { playground } from "../features/playground/page";
import { twin } from "../features/twin";

const KINDS: Record<PageKind, [title: string, Behaviour]> = {
  drafts: ["Cases", drafts],
  playground: ["Playground", playground],
  twin: ["Twin", twin],
};

/** The webviews that show no run: one of each kind for a suite. */
export class Pages {
  private readonly open = new Map<string, { page: Page; hear(message: FromPage): void }>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly log: vscode.LogOutputChannel,
    private readonly services: () => Services,
  ) {}

  /** `first` is done as if the user had asked for it on the page. */
  show(kind: PageKind, suite: string, first?: FromPage): void {
    const existing = this.open.get(kind + suite);
    if (existing) {
      existing.page.panel.reveal();
      if (first) existing.hear(first);
      return;
    }
    // A hidden webview that was thrown away would miss a reply that is being streamed to it.
    const options = { enableFindWidget: true, retainContextWhenHidden: true };
    const column = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    this.attach(vscode.window.createWebviewPanel(PAGE_TYPE, "Burnish", column, options), kind, suite, first);
  }

  revive(panel: vscode.WebviewPanel, saved: unknown): void {
    const state = pageStateSchema.safeParse(saved).data;
    if (!state || this.open.has(state.page + state.suite)) panel.dispose();
    else this.attach(panel, state.page, state.suite);
  }

  private attach(panel: vscode.WebviewPanel, kind: PageKind, suite: string, first?: FromPage): void {
    const [title, behaviour] = KINDS[kind];
    const page = new Page(suite, panel, this.services(), this.log);
    const act = behaviour(this.services(), page);
    const waiting = first ? [first] : [];
    // In turn, so that an edit is saved before the click that followed it is acted on.
    let turn = Promise.resolve();
    const hear = (message: FromPage): void => {
      if (message.type === "stop") page.stop();
      else if (message.type === "open-suite") page.guarded(() => showFile({ file: suite }));
      else turn = turn.then(() => page.guarded(() => act(message)));
      if (message.type === "ready") waiting.splice(0).forEach(hear);
    };
    this.open.set(kind + suite, { page, hear });
    panel.title = `${title}: ${path.basename(suite).replace(SUITE_NAME, "")}`;
    panel.onDidDispose(() => this.open.delete(kind + suite));
    panel.webview.onDidReceiveMessage((received: unknown) => {
      const message = fromPageSchema.safeParse(received).data;
      if (message) hear(message);
    });
    loadWebview(panel, this.extension, kind, suite);
  }
}
