import * as vscode from "vscode";
import { messageOf, Problem } from "../../base/problem";
import type { WorkerHandle } from "../../worker/client";
import type { FromPage, ToPage } from "../../worker/pages";
import type { Done } from "../../worker/protocol";
import type { Services } from "../services";

/** What a kind of page does with its webview's messages. */
export type Behaviour = (services: Services, page: Page) => (message: FromPage) => Promise<unknown>;

/** The host's side of one open page. */
export class Page {
  private readonly closing = new AbortController();
  private stopping = new AbortController();
  private readonly disposables: vscode.Disposable[] = [];
  readonly closed = this.closing.signal;

  constructor(
    readonly suite: string,
    readonly panel: vscode.WebviewPanel,
    private readonly services: Services,
    private readonly log: vscode.LogOutputChannel,
  ) {
    panel.onDidDispose(() => {
      this.closing.abort();
      for (const each of this.disposables) each.dispose();
    });
  }

  post(message: ToPage): void {
    if (!this.closed.aborted) this.panel.webview.postMessage(message);
  }

  /** Keeps listeners for as long as the page is open. */
  own(...disposables: vscode.Disposable[]): void {
    this.disposables.push(...disposables);
  }

  /** What goes wrong is said on the page, where the user is looking. */
  async guarded(action: () => Promise<unknown>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Problem)) this.log.error(error instanceof Error ? error : messageOf(error));
      const near = error instanceof Problem &&
        error.location && { ...error.location, file: vscode.workspace.asRelativePath(error.location.file) };
      this.post({ type: "fault", message: messageOf(near ? new Problem(error.reason, near) : error) });
    }
  }

  stop(): void {
    this.stopping.abort();
    this.stopping = new AbortController();
  }

  /** Shows work as it goes, with a Stop button. `undefined` if it was stopped or declined. */
  async work<T>(message: string, errand: (api: WorkerHandle["api"]) => Promise<Done<T>>): Promise<T | undefined> {
    this.post({ type: "fault", message: null });
    this.post({ type: "busy", message });
    try {
      return await this.services.errands.stoppable(
        errand,
        AbortSignal.any([this.closed, this.stopping.signal]),
        (news) => {
          if (news.kind === "step") this.post({ type: "busy", message: news.message });
          else if (news.kind === "text") this.post({ type: "text", side: news.side, text: news.text });
          else if (news.kind === "curve") this.post({ type: "curve", curve: news.curve, text: news.text });
        },
      );
    } finally {
      this.post({ type: "busy", message: null });
    }
  }
}
