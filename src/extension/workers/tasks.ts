import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import type { WorkerApi } from "../../worker/api";
import { type WorkerHandle, type WorkerSetup, withWorker } from "../../worker/client";
import type { HostHandlers } from "../../worker/rpc";
import type { Consent } from "../models/consent";
import { serveEditorModels } from "../models/editor-models";
import type { KeyStore } from "../models/keys";
import { plain } from "../workbench/show";
import { confirmDownload, downloadProgress } from "./download";

/** Runs tasks, each in a worker thread of its own. A task may use a model as a run does, but has no journal. */
export class TaskRunner {
  constructor(private readonly dependencies: { workerSetup: WorkerSetup; keys: KeyStore; consent: Consent }) {}

  /** For a short task that shows no progress, such as reading a data file. */
  async run<T>(work: (worker: WorkerHandle) => Promise<T>): Promise<T> {
    const ended = new AbortController();
    const handlers = { ...this.modelHandlers(ended.signal), allowDownload: confirmDownload };
    return withWorker(this.dependencies.workerSetup, handlers, work).finally(() => ended.abort());
  }

  /** `signal` stops the task gracefully. Resolves with `undefined` if the task was stopped before it had a result. */
  async stoppable<T>(
    work: (api: WorkerApi) => Promise<T>,
    signal: AbortSignal,
    report: HostHandlers["report"],
  ): Promise<T | undefined> {
    const [ended, stop] = [new AbortController(), new AbortController()];
    const stopped = AbortSignal.any([signal, stop.signal]);
    const download = downloadProgress(() => stop.abort());
    const handlers: Partial<HostHandlers> = {
      ...this.modelHandlers(ended.signal),
      async allowDownload(downloads) {
        const agreed = await confirmDownload(downloads);
        if (!agreed) stop.abort();
        return agreed;
      },
      downloading: download.report,
      report(event) {
        download.close();
        report(event);
      },
    };
    try {
      return await withWorker(this.dependencies.workerSetup, handlers, async (worker) => {
        if (stopped.aborted) return undefined;
        stopped.addEventListener("abort", () => worker.stop(), { signal: ended.signal });
        return work(worker.api).catch((error: unknown) => {
          if (stopped.aborted && error instanceof Problem) return undefined;
          throw error;
        });
      });
    } finally {
      ended.abort();
      download.close();
    }
  }

  /** Like `stoppable`, under a notification with a Cancel button. */
  withProgress<T>(title: string, work: (api: WorkerApi) => Promise<T>): Thenable<T | undefined> {
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(options, (progress, token) => {
      const stop = new AbortController();
      token.onCancellationRequested(() => stop.abort());
      return this.stoppable(
        work,
        stop.signal,
        (event) => event.kind === "step" && progress.report({ message: plain(event.message) }),
      );
    });
  }

  /** The handlers that any worker needs to reach models. Calls to VS Code's models are cancelled when `ended` aborts. */
  modelHandlers(ended: AbortSignal): Pick<HostHandlers, "allow" | "storedKey" | "askEditor" | "cancelEditor"> {
    const { keys, consent } = this.dependencies;
    return {
      allow: (permissions) => consent.allow(permissions),
      ...serveEditorModels(ended),
      storedKey: async (baseUrl, needed) => (await keys.get(baseUrl)) ?? (needed ? keys.ask(baseUrl) : undefined),
    };
  }
}
