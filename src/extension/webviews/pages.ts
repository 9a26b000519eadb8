import path from "node:path";
import * as vscode from "vscode";
import type * as z from "zod";
import { type FromPage, fromPageSchema, type KeptState, keptSchema, pageStateSchema } from "../../worker/messages/page";
import { PAGE_TYPE, SUITE_NAME } from "../ids";
import { showFile } from "../workbench/show";
import type { TaskRunner } from "../workers/tasks";
import { loadWebview } from "./load";
import { Page } from "./page";

/** Handles the messages of one open page. "ready" comes each time that the webview loads. */
export type PageHandler<Incoming> = (message: Incoming | { type: "ready" }) => Promise<unknown>;

/** A kind of page. `Incoming` and `Outgoing` are its own messages from and to its webview. */
export interface PageDefinition<Incoming, Outgoing> {
  /** The page's key in webview/main.tsx. It is saved with the window, so it must not change. */
  kind: string;
  title: string;
  incoming: z.ZodType<Incoming>;
  /** Called for each page that opens. `first` is what the page will be asked as soon as it is ready. */
  connect(page: Page<Outgoing>, first?: Incoming): PageHandler<Incoming>;
}

/** Shows a page for a suite. `first` is handled as if the user had asked for it on the page. */
export type PageOpener<Incoming> = (suite: string, first?: Incoming) => void;

interface OpenPage {
  panel: vscode.WebviewPanel;
  receive(message: unknown): void;
}

/** The webviews that belong to a suite. A suite has at most one open page of each kind. */
export class Pages {
  private readonly open = new Map<string, OpenPage>();
  private readonly revivers = new Map<string, (panel: vscode.WebviewPanel, suite: string) => void>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly log: vscode.LogOutputChannel,
    private readonly tasks: TaskRunner,
    private readonly workspaceState: vscode.Memento,
  ) {}

  /** Call this when the feature is created, so that its pages come back after a reload of the window. */
  register<Incoming, Outgoing>(definition: PageDefinition<Incoming, Outgoing>): PageOpener<Incoming> {
    this.revivers.set(definition.kind, (panel, suite) => this.attach(panel, definition, suite));
    return (suite, first) => {
      const existing = this.open.get(definition.kind + suite);
      if (existing) {
        existing.panel.reveal();
        if (first) existing.receive(first);
        return;
      }
      // A hidden webview that was thrown away would miss a reply that is being streamed to it.
      const options = { enableFindWidget: true, retainContextWhenHidden: true };
      const column = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
      this.attach(vscode.window.createWebviewPanel(PAGE_TYPE, "Burnish", column, options), definition, suite, first);
    };
  }

  revive(panel: vscode.WebviewPanel, saved: unknown): void {
    const state = pageStateSchema.safeParse(saved).data;
    const reviver = state && this.revivers.get(state.page);
    if (!reviver || this.open.has(state.page + state.suite)) panel.dispose();
    else reviver(panel, state.suite);
  }

  private attach<Incoming, Outgoing>(
    panel: vscode.WebviewPanel,
    { kind, title, incoming, connect }: PageDefinition<Incoming, Outgoing>,
    suite: string,
    first?: Incoming,
  ): void {
    const page = new Page<Outgoing>(suite, panel, this.tasks, this.log);
    const handle = connect(page, first);
    const afterReady = first ? [first] : [];
    // Messages are handled one at a time, so that an edit is saved before the click that followed it is acted on.
    let queue = Promise.resolve();
    const enqueue = (message: Incoming | { type: "ready" }): void => {
      queue = queue.then(() => page.guarded(() => handle(message)));
    };
    const stateKey = `page:${kind}:${suite}`;
    const common: Record<FromPage["type"], () => unknown> = {
      ready: () => {
        const state = this.workspaceState.get(stateKey);
        if (state !== undefined) panel.webview.postMessage({ type: "kept", state } satisfies KeptState);
        [{ type: "ready" } as const, ...afterReady.splice(0)].forEach(enqueue);
      },
      stop: () => page.stop(),
      "open-suite": () => page.guarded(() => showFile({ file: suite })),
    };
    const receive = (message: unknown): void => {
      const type = fromPageSchema.safeParse(message).data?.type;
      const own = incoming.safeParse(message).data;
      const kept = keptSchema.safeParse(message).data;
      if (kept) this.workspaceState.update(stateKey, kept.state);
      else if (type) common[type]();
      else if (own) enqueue(own);
    };
    this.open.set(kind + suite, { panel, receive });
    panel.title = `${title}: ${path.basename(suite).replace(SUITE_NAME, "")}`;
    panel.onDidDispose(() => this.open.delete(kind + suite));
    panel.webview.onDidReceiveMessage(receive);
    loadWebview(panel, this.extension, kind, suite);
  }
}
