import * as vscode from "vscode";
import { messageOf, unlessBroken } from "../../../base/problem";
import { DATA_EXTENSIONS, dataExtensionOf } from "../../../cases/extensions";
import { outcomeOf } from "../../../reports/status";
import type { RunView } from "../../../runs/view";
import type { WorkerApi } from "../../../worker/api";
import { SUITE_GLOB } from "../../ids";
import type { JobRunner } from "../../runs/runner";
import { allSuites, saveSuite } from "../../suites/files";
import { ifSupported } from "../../workbench/optional-api";
import { appendLine, reportRun } from "./test-results";
import { TestTree } from "./test-tree";

/** Saves that come together, as with Save All, start one run. */
const SETTLE_MS = 300;

/** Puts suites into the Testing view. The view appears only once the workspace has one. */
export class TestExplorer implements vscode.Disposable {
  private readonly watcher = vscode.workspace.createFileSystemWatcher(SUITE_GLOB, false, true, false);
  private readonly saves = vscode.workspace.onDidSaveTextDocument(
    ({ uri }) => dataExtensionOf(uri.path) ?? this.reload(uri.fsPath),
  );
  /** Other programs write data files too. */
  private readonly data = vscode.workspace.createFileSystemWatcher(`**/*.{${DATA_EXTENSIONS.join()}}`);
  private parts: { controller: vscode.TestController; tree: TestTree } | undefined;

  constructor(
    private readonly worker: WorkerApi,
    private readonly runner: JobRunner,
  ) {
    this.watcher.onDidCreate(() => this.refresh());
    this.watcher.onDidDelete(() => this.refresh());
    for (const listen of [this.data.onDidChange, this.data.onDidCreate, this.data.onDidDelete])
      listen(({ path, fsPath }) => path.includes("/.burnish/") || this.reload(fsPath));
    this.refresh();
  }

  private async refresh(): Promise<void> {
    const suites = await allSuites();
    if (suites.length > 0) this.parts ??= ifSupported(() => this.create());
    this.parts?.tree.show(suites);
  }

  private create(): NonNullable<TestExplorer["parts"]> {
    const controller = vscode.tests.createTestController("burnish", "Burnish");
    const tree = new TestTree(controller, this.worker);
    controller.resolveHandler = async (suite) => {
      await (suite && tree.load(suite).catch(() => undefined));
    };
    controller.refreshHandler = () => this.refresh().then(() => this.reload());
    const handler = (request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> | void =>
      request.continuous ? this.watch(request, token) : this.run(request, token, () => true);
    controller.createRunProfile("Evaluate", vscode.TestRunProfileKind.Run, handler, true, undefined, true);
    return { controller, tree };
  }

  private suites(): vscode.TestItem[] {
    return [...(this.parts?.controller.items ?? [])].map(([, suite]) => suite);
  }

  private async filesOf({ id }: vscode.TestItem): Promise<string[]> {
    return [id, ...((await this.worker.suite.files(id).catch(unlessBroken)) ?? [])];
  }

  /** Reloads the suites that have been expanded in the view. With `file`, only those that name it. */
  private async reload(file?: string): Promise<void> {
    for (const suite of this.suites().filter(({ children, error }) => children.size > 0 || error))
      if (file === undefined || (await this.filesOf(suite)).includes(file))
        await this.parts?.tree.load(suite).catch(() => undefined);
  }

  /** A continuous run. Each save cancels the run that the save before it started, whose results would be stale. */
  private watch(request: vscode.TestRunRequest, token: vscode.CancellationToken): void {
    const stale = new Set<vscode.TestItem>();
    let timer: NodeJS.Timeout | undefined;
    let running = { source: new vscode.CancellationTokenSource(), done: Promise.resolve() };
    const start = (): void => {
      const { done: before, source: last } = running;
      const source = new vscode.CancellationTokenSource();
      last.cancel();
      const finish = (): void => (source.token.isCancellationRequested ? undefined : stale.clear());
      running = {
        source,
        done: before.then(() => this.run(request, source.token, (suite) => stale.has(suite))).then(finish),
      };
    };
    const saves = vscode.workspace.onDidSaveTextDocument(async ({ uri }) => {
      const hit: vscode.TestItem[] = [];
      for (const suite of this.suitesIn(request)) if ((await this.filesOf(suite)).includes(uri.fsPath)) hit.push(suite);
      if (hit.length === 0 || token.isCancellationRequested) return;
      running.source.cancel();
      for (const suite of hit) stale.add(suite);
      clearTimeout(timer);
      timer = setTimeout(start, SETTLE_MS);
    });
    token.onCancellationRequested(() => {
      saves.dispose();
      clearTimeout(timer);
      running.source.cancel();
    });
  }

  private suitesIn({ include, exclude = [] }: vscode.TestRunRequest): vscode.TestItem[] {
    return this.suites().filter(
      (suite) => !exclude.includes(suite) && (include?.some((item) => (item.parent ?? item) === suite) ?? true),
    );
  }

  private async run(
    request: vscode.TestRunRequest,
    token: vscode.CancellationToken,
    wanted: (suite: vscode.TestItem) => boolean,
  ): Promise<void> {
    const run = this.parts?.controller.createTestRun(request);
    if (!run) return;
    const stop = new AbortController();
    for (const source of [token, run.token]) source.onCancellationRequested(() => stop.abort());
    for (const suite of this.suitesIn(request).filter(wanted)) {
      if (stop.signal.aborted || token.isCancellationRequested) break;
      await this.runSuite(suite, request, run, stop.signal).catch((error: unknown) => {
        run.errored(suite, new vscode.TestMessage(messageOf(error)));
        appendLine(run, messageOf(error));
      });
    }
    run.end();
  }

  private async runSuite(
    suite: vscode.TestItem,
    request: vscode.TestRunRequest,
    run: vscode.TestRun,
    signal: AbortSignal,
  ): Promise<void> {
    const { include = [suite], exclude = [], continuous } = request;
    // Saving here would restart a continuous run.
    if (!continuous) await saveSuite(this.worker, suite.id);
    const keysIn = (items: readonly vscode.TestItem[]): Set<string> =>
      new Set(items.filter(({ parent }) => parent === suite).map(({ id }) => id));
    const [included, excluded] = [keysIn(include), keysIn(exclude)];
    const all = (await this.parts?.tree.load(suite)) ?? [];
    const cases = all.filter(({ key }) => (include.includes(suite) || included.has(key)) && !excluded.has(key));
    if (cases.length === 0) return;
    const items = new Map(
      cases.flatMap(({ id, key }) => [suite.children.get(key) ?? []].flat().map((item) => [id, item] as const)),
    );
    for (const item of items.values()) run.enqueued(item);

    const options = { only: cases.length < all.length ? cases.map(({ id }) => id) : undefined };
    let reporting: Promise<RunView | undefined> | undefined;
    const opened = (folder: string): void => {
      reporting = reportRun(folder, run, items);
    };
    await this.runner.start(
      { job: "eval", suite: suite.id, options },
      { watcher: { signal, opened, agreed: continuous === true } },
    );
    const view = await reporting;
    if (view && view.ended?.status !== "finished" && !signal.aborted) throw new Error(outcomeOf(view).detail);
  }

  dispose(): void {
    for (const each of [this.watcher, this.data, this.saves, this.parts?.controller]) each?.dispose();
  }
}
