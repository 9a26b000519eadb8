import type * as vscode from "vscode";
import { startWorker, type WorkerHandle } from "../../worker/client";
import type { InspectApi } from "../../worker/protocol";

const IDLE_MS = 5 * 60_000;

/** The worker that parses files for the editor. It stays, with its grammars loaded, until it has been idle a while. */
export class Inspector implements vscode.Disposable {
  private worker: WorkerHandle | undefined;
  private waiting = 0;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly script: string) {}

  async ask<T>(question: (api: InspectApi) => Promise<T>): Promise<T> {
    clearTimeout(this.idle);
    if (!this.worker || this.worker.api.$closed) this.worker = startWorker(this.script, {});
    this.waiting++;
    try {
      return await question(this.worker.api);
    } finally {
      if (--this.waiting === 0) this.idle = setTimeout(() => this.dispose(), IDLE_MS);
    }
  }

  dispose(): void {
    clearTimeout(this.idle);
    this.worker?.end();
    this.worker = undefined;
  }
}
