import * as vscode from "vscode";
import { messageOf } from "../../base/problem";
import { summaryFor } from "../../features/summaries";
import type { Texts } from "../../prompts/part";
import { outcomeOf } from "../../reports/status";
import type { Cap } from "../../runs/events";
import { listRuns, liveTwinsAmong, type RunSummary } from "../../runs/history";
import { WINDOW_CLOSED } from "../../runs/interruption";
import { unlockRun } from "../../runs/journal/lock";
import { readView } from "../../runs/journal/read";
import { journalIn, storeFor } from "../../runs/store";
import { describeCap, describeUsage, nameOf } from "../../runs/view/wording";
import { WorkerDied, type WorkerHandle, type WorkerSetup, withWorker } from "../../worker/client";
import type { RunRequest } from "../../worker/features/runs";
import type { HostHandlers } from "../../worker/rpc";
import type { RequestViews } from "../features/preview/views";
import { confirmsBeforeRun } from "../settings";
import { reportErrors } from "../workbench/report-errors";
import { plain } from "../workbench/show";
import { confirmDownload, downloadProgress } from "../workers/download";
import { SpareThread } from "../workers/spare";
import type { TaskRunner } from "../workers/tasks";
import { askToRun, confirmGoingOn, warnOfNotices } from "./confirm";
import type { RunPanels } from "./panels";
import { showStatus } from "./status-item";
import type { RunStores } from "./stores";

interface Dependencies {
  workerSetup: WorkerSetup;
  log: vscode.LogOutputChannel;
  tasks: TaskRunner;
  stores: RunStores;
  panels: RunPanels;
  requests: Pick<RequestViews, "showBeforeRun">;
}

interface LiveRun {
  /** What was asked for, so that a second click does not ask for it again. */
  key: string;
  folder?: string;
  worker?: WorkerHandle;
  /** The user said no to something that the run needs, which is no error. */
  declined: boolean;
  /** The user left the estimate to look at the request, or to plan the run with a balanced score. */
  leftFor?: "preview" | "balance";
  ended: AbortController;
  /** The change that the worker waits for a decision on. */
  waiting?: { key: string; decide(texts: Texts | null): void };
}

/** For a run that another view shows, in place of the panel. */
export interface RunWatcher {
  signal: AbortSignal;
  opened(folder: string): void;
  /** The user has asked for such runs in advance. */
  agreed: boolean;
}

interface StartOptions {
  watcher?: RunWatcher;
  /** The cap, in words, that the user saw when they asked for the run. If the plan has the same cap, they are not asked again. */
  agreedCap?: string;
  /** The user knows that the same job is running on the suite already. */
  besideTwin?: boolean;
  /** The runs of one series take turns in one panel. */
  series?: string;
}

/** A new run, or a run to resume. */
type Launch = StartOptions & ({ request: RunRequest } | { folder: string; cap?: Cap });

/** A watched run with at most this many calls starts without a question. */
const FEW_CALLS = 100;

function newLiveRun(key: string): LiveRun {
  return { key, declined: false, ended: new AbortController() };
}

/** A run of the same job on the same suite that is in progress, here or in another process. */
async function liveTwinOf({ job, suite }: RunRequest): Promise<RunSummary | undefined> {
  return liveTwinsAmong(await listRuns([storeFor(suite)]), job, suite)[0];
}

/** Runs jobs, each in a worker thread of its own. The host only asks questions, relays HTTP and shows progress. */
export class JobRunner implements vscode.Disposable {
  private readonly live = new Map<LiveRun, Promise<unknown>>();
  private readonly spare: SpareThread;

  constructor(private readonly dependencies: Dependencies) {
    this.spare = new SpareThread(dependencies.workerSetup.script);
  }

  /** Resolves with the run's folder once the run has ended, or `undefined` if the user declined it. */
  async start(request: RunRequest, options: StartOptions = {}): Promise<string | undefined> {
    const live = newLiveRun(JSON.stringify(request));
    if (!options.watcher && [...this.live.keys()].some(({ key, folder }) => key === live.key && !folder))
      return undefined;
    const folder = await this.supervise({ request, ...options }, live);
    if (!live.leftFor) return folder;
    if (live.leftFor === "balance") {
      const overrides = { ...request.options?.overrides, balanced: true };
      return this.start({ ...request, options: { ...request.options, overrides } }, options);
    }
    const { watcher } = options;
    const { overrides, only: [first = 0] = [] } = request.options ?? {};
    const goOn = await this.dependencies.requests.showBeforeRun(
      request.suite,
      { case: first + 1, overrides },
      watcher?.signal,
    );
    // The user may have edited the suite while its preview was open, so the run is planned again.
    return goOn ? this.start(request, { ...options, agreedCap: undefined }) : undefined;
  }

  async resume(folder: string, cap?: Cap): Promise<string | undefined> {
    if (![...this.live.keys()].some((live) => live.key === folder || live.folder === folder))
      return this.supervise({ folder, cap }, newLiveRun(folder));
    this.dependencies.panels.show(folder);
    return undefined;
  }

  /** Tracks a run while it is live, and tells the user how it ended. */
  private async supervise(launch: Launch, live: LiveRun): Promise<string | undefined> {
    const running = this.runInWorker(launch, live);
    this.live.set(live, running);
    try {
      const folder = await running;
      if (folder && launch.series) this.spare.prepare();
      if (folder && !launch.watcher) await this.announce(folder);
      return folder;
    } catch (error) {
      if (live.declined) return undefined;
      if (!(error instanceof WorkerDied) || !live.folder) throw error;
      // The run's lock names this process, which outlives the worker, so nothing else would release it.
      const { folder } = live;
      unlockRun(folder);
      this.dependencies.log.error(error.message);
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

  private async runInWorker(launch: Launch, live: LiveRun): Promise<string | undefined> {
    const { watcher, agreedCap } = launch;
    const { workerSetup, log, stores, panels } = this.dependencies;
    if ("request" in launch && !watcher && !launch.besideTwin) {
      const twin = await liveTwinOf(launch.request);
      if (twin) return void this.showTwin(twin, launch.request);
    }
    const decline = (): void => {
      live.declined = true;
      live.worker?.stop();
    };
    const download = downloadProgress(decline);
    const handlers: HostHandlers = {
      ...this.dependencies.tasks.modelHandlers(live.ended.signal),
      async confirm(preview) {
        download.close();
        if (watcher?.signal.aborted) return false;
        const isAgreed =
          describeCap(preview.plan.cap) === agreedCap ||
          (preview.plan.estimate.calls === 0 && preview.plan.estimate.cached !== undefined) ||
          (watcher && (watcher.agreed || preview.plan.estimate.calls <= FEW_CALLS));
        if (isAgreed || !confirmsBeforeRun()) {
          if ("request" in launch) warnOfNotices(launch.request.suite, preview);
          return true;
        }
        const answer = await askToRun(preview);
        live.leftFor = answer === "start" ? undefined : answer;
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
      report: (event) => event.kind === "warning" && vscode.window.showWarningMessage(plain(event.message)),
      opened: (folder) => {
        live.folder = folder;
        log.info(`Running ${folder}`);
        if (watcher) watcher.opened(folder);
        else panels.show(folder, { series: launch.series });
        showStatus(folder, live.ended.signal).catch((error: unknown) => log.warn(messageOf(error)));
        stores.remember(folder);
        this.changed();
      },
    };
    try {
      return await withWorker({ ...workerSetup, thread: this.spare.take() }, handlers, async (worker) => {
        live.worker = worker;
        watcher?.signal.addEventListener("abort", () => worker.stop(), { signal: live.ended.signal });
        const { runs } = worker.api;
        return "request" in launch ? runs.start(launch.request) : runs.resume(launch.folder, launch.cap);
      });
    } finally {
      download.close();
    }
  }

  private showTwin({ folder, started }: RunSummary, request: RunRequest): void {
    const { panels, log } = this.dependencies;
    panels.show(folder);
    vscode.window
      .showInformationMessage(
        plain(`${summaryFor(started.job).verbs[1]} ${nameOf(started)} is under way already.`),
        "Start Another Run",
      )
      .then((choice) => choice && reportErrors(log, () => this.start(request, { besideTwin: true })));
  }

  /** The panel gives the result. A notification is for when the user is not looking at it. */
  private async announce(folder: string): Promise<void> {
    const { log, panels } = this.dependencies;
    const { started, ended, usage, elapsedMs } = await readView(journalIn(folder));
    const { title, detail } = outcomeOf({ started, ended });
    log.info(`${title}: ${detail} (${describeUsage(usage, elapsedMs)})`);
    if (panels.isVisible(folder) || ended?.cause?.by === "user" || ended?.cause?.by === "window") return;
    const tell = ended?.status === "finished" ? vscode.window.showInformationMessage : vscode.window.showWarningMessage;
    tell(plain(`${title}: ${detail}`), "Show Run").then((choice) => choice && panels.show(folder, { focus: true }));
  }

  private changed(): void {
    vscode.commands.executeCommand("setContext", "burnish.running", this.live.size > 0);
    this.dependencies.stores.changed();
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
    for (const live of this.live.keys()) if (live.folder === folder) live.worker?.stop();
  }

  async stopAll(): Promise<void> {
    this.dispose();
    await Promise.allSettled([...this.live].flatMap(([{ folder }, running]) => (folder ? [running] : [])));
  }

  dispose(): void {
    this.spare.dispose();
    for (const { worker } of this.live.keys()) worker?.stop(WINDOW_CLOSED);
  }
}
