import type * as vscode from "vscode";
import type { WorkerApi } from "../../worker/api";
import { apiOver, startWorker, type WorkerHandle, type WorkerSetup } from "../../worker/client";

const IDLE_MS = 5 * 60_000;

/**
 * The worker thread that reads and parses files for the editor, since a large file would hold up every extension. The
 * thread starts on the first call and stays, with its grammars loaded, until it has been idle for a while. It has no
 * keys and cannot ask the user anything, so a call that needs a model goes through `TaskRunner`.
 */
export class BackgroundWorker implements vscode.Disposable {
  private worker: WorkerHandle | undefined;
  private waiting = 0;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly setup: WorkerSetup) {}

  readonly api: WorkerApi = apiOver(async (call) => {
    clearTimeout(this.idle);
    if (!this.worker?.isAlive()) this.worker = startWorker(this.setup, {});
    this.waiting++;
    try {
      return await this.worker.send(call);
    } finally {
      if (--this.waiting === 0) this.idle = setTimeout(() => this.dispose(), IDLE_MS);
    }
  });

  dispose(): void {
    clearTimeout(this.idle);
    this.worker?.end();
    this.worker = undefined;
  }
}
