import * as vscode from "vscode";
import { messageOf } from "../../base/problem";
import { WINDOW_CLOSED } from "../../models/halt";
import type { Texts } from "../../prompts/part";
import { unlockRun } from "../../runs/lock";
import { describeCap, describeUsage, outcomeOf } from "../../runs/narrate";
import { readView } from "../../runs/read-journal";
import { journalIn } from "../../runs/store";
import { resultOf, WorkerDied, type WorkerHandle, withWorker } from "../../worker/client";
import type { ShellApi, Task } from "../../worker/protocol";
import { downloadProgress } from "../workers/download";
import type { Errands } from "../workers/tasks";
import { askToRun, warnOfNotices } from "./confirm";
import type { Panels } from "./panels";
import { confirmDownload, confirmGoingOn } from "../questions";
import type { RequestViews } from "../features/preview/views";
import { confirmsBeforeRun, defaults } from "../settings";
import { plain } from "../show";
import { showStatus } from "./status-item";
import type { Stores } from "./stores";

interface RunnerParts {
  workerScript: string;
  log: vscode.LogOutputChannel;
  errands: Errands;
  stores: Stores;
  panels: Panels;
  requests: RequestViews;
}

interface Live {
  folder?: string;
  worker?: WorkerHandle;
  /** The user said no to something that the run needs, which is no error. */
  declined: boolean;
  /** The user left the estimate to look at the request. */
  previewing?: boolean;
  /** The cap that stood beside the button that started it, in words. */
  agreedCap: string | undefined;
  ended: AbortController;
  /** The change that the worker waits for a decision on. */
  waiting?: { key: string; decide(texts: Texts | null): void };
}

/** For a run that another view shows, in place of the panel. */
export interface Watcher {
  signal: AbortSignal;
  opened(folder: string): void;
  /** The user has asked for such runs in advance. */
  agreed: boolean;
}

/** A test run this small starts without a question. */
const FEW_CALLS = 100;

/** Runs jobs, each in a worker thread of its own. The host only asks questions, relays HTTP and shows. */
export class Runner implements vscode.Disposable {
  private readonly live = new Map<Live, Promise<unknown>>();

  constructor(private readonly parts: RunnerParts) {}

  /** Resolves with the run's folder once it has ended. */
  async run(task: Task, watcher?: Watcher, agreedCap?: string): Promise<string | undefined> {
    const live: Live = { agreedCap, declined: false, ended: new AbortController() };
    const folder = await this.attend(task, live, watcher);
    if (!live.previewing || task.kind !== "start") return folder;
    const { overrides, only: [first = 0] = [] } = task.options;
    const goOn = await this.parts.requests.showBeforeRun(task.suite, { case: first + 1, overrides }, watcher?.signal);
    // The user may have edited the suite over its preview, so the run is planned anew.
    return goOn ? this.run(task, watcher) : undefined;
  }

  private async attend(task: Task, live: Live, watcher: Watcher | undefined): Promise<string | undefined> {
    const running = this.perform(task, live, watcher);
    this.live.set(live, running);
    try {
      const folder = await running;
      if (folder && !watcher) await this.announce(folder);
      return folder;
    } catch (error) {
      if (live.declined) return undefined;
      if (!(error instanceof WorkerDied) || !live.folder) throw error;
      // The lock names this process, which lives on.
      const { folder } = live;
      unlockRun(folder);
      this.parts.log.error(error.message);
      vscode.window
        .showErrorMessage(plain(`${error.message} What was paid for is saved.`), "Resume")
        .then((choice) => choice && vscode.commands.executeCommand("burnish.resume", folder));
      return undefined;
    } finally {
      live.ended.abort();
      this.live.delete(live);
      this.changed();
    }
  }

  private async perform(task: Task, live: Live, watcher: Watcher | undefined): Promise<string | undefined> {
    const { workerScript, log, stores, panels } = this.parts;
    const decline = (): void => {
      live.declined = true;
      live.worker?.api.stop();
    };
    const download = downloadProgress(decline);
    const shell: ShellApi = {
      ...this.parts.errands.reachingModels(live.ended.signal),
      async confirm(preview) {
        download.close();
        if (watcher?.signal.aborted) return false;
        const isAgreed =
          describeCap(preview.plan.cap) === live.agreedCap ||
          (watcher && (watcher.agreed || preview.plan.estimate.calls <= FEW_CALLS));
        if (isAgreed || !confirmsBeforeRun()) {
          if (task.kind === "start") warnOfNotices(task.suite, preview);
          return true;
        }
        const answer = await askToRun(preview);
        live.previewing = answer === "preview";
        return answer === "start";
      },
      goOn: confirmGoingOn,
      approve: ({ key }) =>
        new Promise((decide) => {
          live.waiting = { key, decide };
          if (live.folder) panels.show(live.folder);
        }),
      async allowDownload(downloads) {
        const agreed = await confirmDownload(downloads);
        if (!agreed) decline();
        return agreed;
      },
      downloading: download.report,
      report: (news) => news.kind === "warning" && vscode.window.showWarningMessage(plain(news.message)),
      opened: (folder) => {
        live.folder = folder;
        log.info(`Running ${folder}`);
        if (watcher) watcher.opened(folder);
        else panels.show(folder);
        showStatus(folder, live.ended.signal).catch((error: unknown) => log.warn(messageOf(error)));
        stores.remember(folder);
        this.changed();
      },
    };
    try {
      return await withWorker(workerScript, shell, async (worker) => {
        live.worker = worker;
        watcher?.signal.addEventListener("abort", () => worker.api.stop(), { signal: live.ended.signal });
        return resultOf(await worker.api.run(task, defaults()));
      });
    } finally {
      download.close();
    }
  }

  /** The panel gives the result. A notification is for when the user is not looking at it. */
  private async announce(folder: string): Promise<void> {
    const { log, panels } = this.parts;
    const { started, ended, usage, elapsedMs } = await readView(journalIn(folder));
    const { title, detail } = outcomeOf({ started, ended });
    log.info(`${title}: ${detail} (${describeUsage(usage, elapsedMs)})`);
    if (panels.isVisible(folder) || ended?.cause?.by === "user" || ended?.cause?.by === "window") return;
    const tell = ended?.status === "finished" ? vscode.window.showInformationMessage : vscode.window.showWarningMessage;
    tell(plain(`${title}: ${detail}`), "Show Run").then((choice) => choice && panels.show(folder, { focus: true }));
  }

  private changed(): void {
    vscode.commands.executeCommand("setContext", "burnish.running", this.live.size > 0);
    this.parts.stores.changed();
  }

  isRunning(folder: string): boolean {
    return [...this.live.keys()].some((live) => live.folder === folder);
  }

  /** A second click on one proposal must not decide the next. */
  decide(folder: string, key: string, texts: Texts | null): void {
    for (const live of this.live.keys())
      if (live.folder === folder && live.waiting?.key === key) live.waiting.decide(texts);
  }

  stop(folder: string): void {
    for (const live of this.live.keys()) if (live.folder === folder) live.worker?.api.stop();
  }

  async stopAll(): Promise<void> {
    this.dispose();
    await Promise.allSettled([...this.live].flatMap(([{ folder }, running]) => (folder ? [running] : [])));
  }

  dispose(): void {
    for (const { worker } of this.live.keys()) if (worker && !worker.api.$closed) worker.api.stop(WINDOW_CLOSED);
  }
}
