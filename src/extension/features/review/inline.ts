import * as vscode from "vscode";
import { unlessBroken } from "../../../base/problem";
import type { Decision } from "../../../prompts/write-back/pending";
import { lineageOf } from "../../../runs/reasons";
import type { WorkerApi } from "../../../worker/api";
import { REVIEW_SCHEME } from "../../ids";
import { movesOf } from "../../suites/moved";
import { fileOf } from "../../workbench/documents";
import { reportErrors } from "../../workbench/report-errors";
import { showDocument } from "../../workbench/show";
import { candidateAt, candidateUri } from "./candidate-uri";
import { ReviewDrawing } from "./drawing";
import { inPlaceMessage, type LoadedCandidate, loadCandidate } from "./load";
import { closeTabsOf, type ReviewDocument } from "./review-document";
import { ReviewFiles } from "./review-files";
import { ReviewSession } from "./session";
import { changeIdSchema, stepFromCursor, stepMeantBy, stepsOf } from "./steps";

const TYPING_PAUSE_MS = 200;
/** The second click of a double click may land on the next change's lens. */
const DOUBLE_CLICK_MS = 400;

/**
 * Passes the user's commands and the editor's events to the review in progress. Closing a review's tab only puts it
 * aside: it goes on where it was when the same candidate is reviewed again.
 */
export class InlineReview implements vscode.Disposable {
  readonly files: ReviewFiles;
  private review: ReviewSession | undefined;
  private readonly drawing = new ReviewDrawing();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
    vscode.window.tabGroups.onDidChangeTabs(
      ({ closed }) => closed.length > 0 && this.inBackground((review) => review.saveIfClosed()),
    ),
    vscode.workspace.onDidRenameFiles(({ files }) => this.inBackground((review) => review.followMoves(movesOf(files)))),
  );
  private pause: NodeJS.Timeout | undefined;
  private clickedAt = 0;
  private busy = false;
  /** Since the last decision. Undo then takes back the typing. */
  private hasTyped = false;
  /** Steps run one at a time, so that each sees the text that the step before it left. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly worker: WorkerApi,
    private readonly log: vscode.LogOutputChannel,
    fileChanged: (uri: vscode.Uri) => void,
  ) {
    this.files = new ReviewFiles(fileChanged, (uri) => this.restore(uri));
  }

  start(folder: string, id: number | undefined): Promise<void> {
    return this.inTurn(async () => {
      const loaded = await loadCandidate(this.worker, folder, id);
      const review = (await this.resumed(folder, loaded)) ?? (await this.begun(folder, loaded));
      const [first] = stepsOf(review);
      if (first) return first.document.reveal(first);
      await this.close();
      const merged = review.parts.some(({ pending }, at) => pending.text !== loaded.changes[at]?.text);
      vscode.window.showInformationMessage(inPlaceMessage(loaded.candidate, merged));
    });
  }

  private async resumed(folder: string, { candidate, changes }: LoadedCandidate): Promise<ReviewSession | undefined> {
    const { review } = this;
    const placesOf = (parts: readonly { place: object }[]): string => JSON.stringify(parts.map(({ place }) => place));
    if (review?.folder !== folder || review.candidate !== candidate.id || placesOf(review.parts) !== placesOf(changes))
      return undefined;
    await review.refresh();
    return review.documents.length > 0 ? review : undefined;
  }

  private async begun(folder: string, { view, candidate, changes, files }: LoadedCandidate): Promise<ReviewSession> {
    const { worker, files: copies, drawing } = this;
    await this.close();
    const lineages = view.started.parts.map(({ name }) => lineageOf(view, candidate, name));
    const explained = changes.map((change, at) => ({ ...change, lineage: lineages[at] ?? [] }));
    const review = new ReviewSession({ worker, copies, drawing }, folder, view, candidate.id);
    await review.layOut(await worker.review.startReview(explained, files));
    this.review = review;
    return review;
  }

  /** VS Code reopens a review's tab after a reload. It is empty at first, and then the review starts again. */
  private async restore(uri: vscode.Uri): Promise<void> {
    const query = candidateAt(REVIEW_SCHEME, uri);
    const source = query && vscode.Uri.parse(query.uri);
    if (!query || !source || candidateUri(REVIEW_SCHEME, source.fsPath, query).path !== uri.path) return;
    this.files.put(uri, "");
    const reopen = async (): Promise<void> => {
      await vscode.workspace.openTextDocument(uri);
      await this.start(query.folder, query.candidate).finally(async () => {
        if (!this.review?.documents.some((each) => each.uri.toString() === uri.toString())) await closeTabsOf(uri);
      });
    };
    reportErrors(this.log, reopen);
  }

  decide(decision: Decision, which: unknown): Promise<void> | undefined {
    if (changeIdSchema.safeParse(which).success) {
      if (Date.now() - this.clickedAt < DOUBLE_CLICK_MS) return undefined;
      this.clickedAt = Date.now();
    }
    this.hasTyped = false;
    return this.during((review) => {
      // The last decision shows the user's file before it ends. An Undo at that moment must already be the review's.
      this.setContext(true);
      return review.decide(decision, which);
    });
  }

  undo(): Promise<void> {
    return this.during((review) => review.undo());
  }

  step(by: 1 | -1): Promise<void> {
    return this.during(async (review) => {
      const next = stepFromCursor(review, by);
      await next?.document.reveal(next);
    });
  }

  explain(which: unknown): Promise<void> {
    return this.during(async (review) => {
      const meant = stepMeantBy(which, review);
      await meant?.document.reveal(meant);
      await vscode.commands.executeCommand("editor.action.showHover");
    });
  }

  end(): Promise<void> {
    return this.inTurn(() => this.close());
  }

  private async close(): Promise<void> {
    const { review } = this;
    this.review = undefined;
    this.drawing.show(undefined);
    await review?.close();
  }

  private follow(event: vscode.TextDocumentChangeEvent): void {
    const { review } = this;
    if (!review || event.contentChanges.length === 0) return;
    const copy = review.documents.find(({ document }) => document === event.document);
    if (copy?.follow(event)) {
      this.hasTyped ||= !this.busy;
      this.setContext();
      this.drawing.show(review);
      return;
    }
    if (copy && !this.busy && event.document.isDirty) offerTheFile(copy, event);
    if (!copy && (this.busy || review.parts.every(({ place }) => place.file !== fileOf(event.document)))) return;
    if (!copy) {
      review.noteEdit(event.document);
      this.setContext();
    }
    clearTimeout(this.pause);
    // While the user types in their file, its prompt may not be readable.
    const refresh = (): void => this.inBackground((now) => now.refresh().catch(unlessBroken));
    if (review.isOpen) this.pause = setTimeout(refresh, copy ? 0 : TYPING_PAUSE_MS);
  }

  private setContext(isDeciding = false): void {
    const { documents = [], history = [], parts = [] } = this.review ?? {};
    const values = {
      reviewing: this.review?.isOpen === true,
      canUndoDecision: isDeciding || (history.length > 0 && !this.hasTyped),
      reviewedPaths: isDeciding || documents.length === 0 ? parts.map(({ place }) => place.file) : [],
    };
    for (const [key, value] of Object.entries(values))
      vscode.commands.executeCommand("setContext", `burnish.${key}`, value);
  }

  /** A command's step. A key that was pressed once too often finds no review. */
  private during(step: (review: ReviewSession) => Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      const { review } = this;
      if (review) await review.refresh().then(() => step(review));
    });
  }

  private inBackground(step: (review: ReviewSession) => Promise<void>): void {
    if (this.review) reportErrors(this.log, () => this.inTurn(async () => this.review && step(this.review)));
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    const done = this.turn.then(async () => {
      this.busy = true;
      await step().finally(() => {
        this.busy = false;
        this.setContext();
      });
    });
    this.turn = done.catch(() => undefined);
    return done;
  }

  dispose(): void {
    clearTimeout(this.pause);
    this.listeners.dispose();
    this.drawing.dispose();
  }
}

async function offerTheFile({ source }: ReviewDocument, { reason }: vscode.TextDocumentChangeEvent): Promise<void> {
  if (reason !== undefined) return;
  const message = "Only added text can be edited in a review. The review follows what you edit in the file itself.";
  if (await vscode.window.showInformationMessage(message, "Open the File"))
    await showDocument(source.uri, source.changes[0]?.marks[0]?.start);
}
