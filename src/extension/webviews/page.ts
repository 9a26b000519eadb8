import type * as vscode from "vscode";
import { messageOf, Problem } from "../../base/problem";
import type { WorkerApi } from "../../worker/api";
import type { ToPage } from "../../worker/messages/page";
import type { HostHandlers } from "../../worker/rpc";
import { workspaceMessageOf } from "../workbench/report-errors";
import type { TaskRunner } from "../workers/tasks";

/** The host's side of one open page. `Outgoing` is the page's own messages to its webview. */
export class Page<Outgoing> {
  private readonly closing = new AbortController();
  private stopping = new AbortController();
  private readonly disposables: vscode.Disposable[] = [];
  readonly closed = this.closing.signal;

  constructor(
    readonly suite: string,
    readonly panel: vscode.WebviewPanel,
    private readonly tasks: TaskRunner,
    private readonly log: vscode.LogOutputChannel,
  ) {
    panel.onDidDispose(() => {
      this.closing.abort();
      for (const each of this.disposables) each.dispose();
    });
  }

  post(message: Outgoing | ToPage): void {
    if (!this.closed.aborted) this.panel.webview.postMessage(message);
  }

  /** Keeps listeners for as long as the page is open. */
  own(...disposables: vscode.Disposable[]): void {
    this.disposables.push(...disposables);
  }

  /** Runs an action, and shows its error on the page, where the user is looking. */
  async guarded(action: () => Promise<unknown>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Problem)) this.log.error(error instanceof Error ? error : messageOf(error));
      this.post({ type: "error", message: error instanceof Problem ? workspaceMessageOf(error) : messageOf(error) });
    }
  }

  stop(): void {
    this.stopping.abort();
    this.stopping = new AbortController();
  }

  /** Runs a task, and shows its steps on the page with a Stop button. `undefined` if the task was stopped or declined. */
  async runTask<T>(
    message: string,
    task: (api: WorkerApi) => Promise<T>,
    onProgress?: HostHandlers["report"],
  ): Promise<T | undefined> {
    this.post({ type: "error", message: null });
    this.post({ type: "busy", message });
    try {
      return await this.tasks.stoppable(task, AbortSignal.any([this.closed, this.stopping.signal]), (event) =>
        event.kind === "step" ? this.post({ type: "busy", message: event.message }) : onProgress?.(event),
      );
    } finally {
      this.post({ type: "busy", message: null });
    }
  }
}
