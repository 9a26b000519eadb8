import { Worker } from "node:worker_threads";
import type * as vscode from "vscode";

const IDLE_MS = 10 * 60_000;

/** A worker thread that loads the engine while the user edits, which is most of the time that a cached run takes. */
export class SpareThread implements vscode.Disposable {
  private thread: Worker | undefined;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly script: string) {}

  prepare(): void {
    this.dispose();
    const thread = new Worker(this.script);
    const forget = (): void => {
      if (this.thread === thread) this.thread = undefined;
    };
    this.thread = thread.on("error", forget).on("exit", forget);
    this.idle = setTimeout(() => this.dispose(), IDLE_MS);
  }

  take(): Worker | undefined {
    const { thread } = this;
    clearTimeout(this.idle);
    this.thread = undefined;
    return thread;
  }

  dispose(): void {
    this.take()?.terminate();
  }
}
