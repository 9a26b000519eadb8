import * as vscode from "vscode";
import { resultOf, type WorkerHandle, withWorker } from "../../worker/client";
import type { Done, ShellApi } from "../../worker/protocol";
import type { Consent } from "../consent";
import { downloadProgress } from "./download";
import type { Keys } from "../keys";
import { serveEditorModels } from "../models/editor-models";
import { confirmDownload } from "../questions";
import { plain } from "../show";

/** Does work that is no run, each piece in a worker thread of its own. */
export class Errands {
  constructor(private readonly parts: { workerScript: string; keys: Keys; consent: Consent }) {}

  /** For a short piece of work that would block the host, such as reading a data file. */
  async inWorker<T>(work: (worker: WorkerHandle) => Promise<T>): Promise<T> {
    const ended = new AbortController();
    const shell = { ...this.reachingModels(ended.signal), allowDownload: confirmDownload };
    return withWorker(this.parts.workerScript, shell, work).finally(() => ended.abort());
  }

  /** For work with a model that makes no run. `signal` stops it in good order. `undefined` if it was stopped for nothing. */
  async stoppable<T>(
    work: (api: WorkerHandle["api"]) => Promise<Done<T>>,
    signal: AbortSignal,
    report: ShellApi["report"],
  ): Promise<T | undefined> {
    const [ended, stop] = [new AbortController(), new AbortController()];
    const stopped = AbortSignal.any([signal, stop.signal]);
    const download = downloadProgress(() => stop.abort());
    const shell: Partial<ShellApi> = {
      ...this.reachingModels(ended.signal),
      async allowDownload(downloads) {
        const agreed = await confirmDownload(downloads);
        if (!agreed) stop.abort();
        return agreed;
      },
      downloading: download.report,
      report(news) {
        download.close();
        report(news);
      },
    };
    try {
      return await withWorker(this.parts.workerScript, shell, async ({ api }) => {
        if (stopped.aborted) return undefined;
        stopped.addEventListener("abort", () => api.stop(), { signal: ended.signal });
        const done = await work(api);
        return stopped.aborted && "problem" in done ? undefined : resultOf(done);
      });
    } finally {
      ended.abort();
      download.close();
    }
  }

  /** The same under a notification that can cancel it. */
  withProgress<T>(title: string, work: (api: WorkerHandle["api"]) => Promise<Done<T>>): Thenable<T | undefined> {
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(options, (progress, token) => {
      const stop = new AbortController();
      token.onCancellationRequested(() => stop.abort());
      return this.stoppable(
        work,
        stop.signal,
        (news) => news.kind === "step" && progress.report({ message: plain(news.message) }),
      );
    });
  }

  reachingModels(ended: AbortSignal): Pick<ShellApi, "allow" | "storedKey" | "askEditor" | "cancelEditor"> {
    const { keys, consent } = this.parts;
    return {
      allow: (named) => consent.allow(named),
      ...serveEditorModels(ended),
      storedKey: async (baseUrl, needed) => (await keys.get(baseUrl)) ?? (needed ? keys.ask(baseUrl) : undefined),
    };
  }
}
