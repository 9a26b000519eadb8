import path from "node:path";
import * as vscode from "vscode";
import { messageOf } from "../../../base/problem";
import type { RequestPreview, RequestPreviewOptions } from "../../../runner/preview";
import type { PreviewPiece } from "../../../runner/preview/layout";
import type { WorkerApi } from "../../../worker/api";
import { REQUEST_SCHEME } from "../../ids";
import {
  formOf,
  linksIn,
  PENDING,
  type PreviewForm,
  PreviewStyles,
  tabsOf,
  uriFor,
  withPlainLineEnds,
} from "./document";
import { askCase, lensesFor, type PreviewAction } from "./lenses";

/** What is shown of one suite. */
interface View {
  options: RequestPreviewOptions;
  /** `undefined` while the suite has an error, which `pieces` then describe. */
  preview: RequestPreview | undefined;
  pieces: PreviewPiece[];
}

/** Shows the request for a case as a read-only document, and follows the files as they are saved. */
export class RequestViews implements vscode.Disposable {
  private readonly views = new Map<string, View>();
  /** By suite: tells the run that waits on its preview whether the user goes on with it. */
  private readonly pending = new Map<string, (goOn: boolean) => void>();
  /** By suite: the newest load, so that a slower, older load does not replace it. */
  private readonly loads = new Map<string, object>();
  private readonly contentChanged = new vscode.EventEmitter<vscode.Uri>();
  private readonly lensesChanged = new vscode.EventEmitter<void>();
  private readonly styles = new PreviewStyles();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly worker: WorkerApi) {
    const ours = { scheme: REQUEST_SCHEME };
    this.subscriptions = [
      this.lensesChanged,
      this.contentChanged,
      this.styles,
      vscode.workspace.registerTextDocumentContentProvider(REQUEST_SCHEME, {
        onDidChange: this.contentChanged.event,
        provideTextDocumentContent: (uri) =>
          this.piecesOf(uri)
            .map(({ text }) => text)
            .join(""),
      }),
      vscode.languages.registerCodeLensProvider(ours, {
        onDidChangeCodeLenses: this.lensesChanged.event,
        provideCodeLenses: ({ uri }) =>
          lensesFor(uri, this.views.get(uri.query)?.preview?.case ?? null, this.pending.has(uri.query)),
      }),
      vscode.languages.registerDocumentLinkProvider(ours, {
        provideDocumentLinks: (document) => linksIn(document, this.piecesOf(document.uri)),
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === REQUEST_SCHEME && this.draw()),
      vscode.workspace.onDidSaveTextDocument(() => {
        for (const [suite, { options }] of this.views) if (tabsOf(suite).length > 0) this.refresh(suite, options);
      }),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        for (const [suite, settle] of this.pending) if (closed.length > 0 && tabsOf(suite).length === 0) settle(true);
      }),
    ];
  }

  /** Rejects if the suite has no request to show. */
  async show(suite: string, options: RequestPreviewOptions = {}): Promise<void> {
    await this.load(suite, options);
    await this.open(suite, "text");
  }

  /** Shows the request of a run that has not begun. Resolves once the user has seen it, with whether they go on. */
  async showBeforeRun(
    suite: string,
    options: RequestPreviewOptions,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    this.pending.get(suite)?.(false);
    await this.load(suite, options);
    const answer = new Promise<boolean>((resolve) => {
      const settle = (goOn: boolean): void => {
        if (this.pending.get(suite) === settle) this.pending.delete(suite);
        this.changed(suite);
        resolve(goOn);
      };
      this.pending.set(suite, settle);
      this.changed(suite);
      if (signal?.aborted) settle(false);
      signal?.addEventListener("abort", () => settle(false), { once: true });
    });
    await this.open(suite, "text");
    return answer;
  }

  async act({ suite, action }: PreviewAction): Promise<void> {
    if (action === "back" || action === "cancel") return this.pending.get(suite)?.(action === "back");
    if (action === "text" || action === "json") return this.open(suite, action);
    const { options, preview } = this.views.get(suite) ?? {};
    if (!preview?.case) return;
    const { number, of } = preview.case;
    const wanted =
      action === "choose" ? await askCase(preview.case) : ((number - 1 + (action === "next" ? 1 : of - 1)) % of) + 1;
    if (wanted !== undefined) await this.load(suite, { ...options, case: wanted });
  }

  private piecesOf(uri: vscode.Uri): PreviewPiece[] {
    const { preview, pieces = [] } = this.views.get(uri.query) ?? {};
    if (formOf(uri) === "json" && preview) return [{ text: `${JSON.stringify(preview.request, undefined, 2)}\n` }];
    return this.pending.has(uri.query) ? [PENDING, ...pieces] : pieces;
  }

  private async load(suite: string, options: RequestPreviewOptions): Promise<void> {
    this.loads.set(suite, options);
    const root = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(suite))?.uri.fsPath ?? path.dirname(suite);
    const { preview, pieces } = await this.worker.preview.request(suite, options, root);
    if (this.loads.get(suite) !== options) return;
    this.views.set(suite, { options, preview, pieces: withPlainLineEnds(pieces) });
    this.changed(suite);
  }

  /** An error takes the request's place, since the request that was shown is not what a run would send. */
  private refresh(suite: string, options: RequestPreviewOptions): Promise<void> {
    return this.load(suite, { ...options }).catch((error: unknown) => {
      this.views.set(suite, { options, preview: undefined, pieces: [{ text: messageOf(error), style: "warning" }] });
      this.changed(suite);
    });
  }

  private async open(suite: string, form: PreviewForm): Promise<void> {
    const viewColumn = tabsOf(suite)[0]?.group.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(uriFor(suite, form), { viewColumn, preview: false });
    this.draw();
  }

  private changed(suite: string): void {
    for (const form of ["text", "json"] as const) this.contentChanged.fire(uriFor(suite, form));
    this.lensesChanged.fire();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors)
      if (editor.document.uri.scheme === REQUEST_SCHEME) this.styles.draw(editor, this.piecesOf(editor.document.uri));
  }

  dispose(): void {
    for (const settle of this.pending.values()) settle(false);
    for (const each of this.subscriptions) each.dispose();
  }
}
