import * as vscode from "vscode";
import { unlessBroken } from "../../../base/problem";
import { type Decision, decided } from "../../../prompts/write-back/pending";
import { afterMoves } from "../../../runs/moves";
import { lineageOf } from "../../../runs/reasons";
import { cautionFor } from "../../../runs/view/wording";
import type { WorkerApi } from "../../../worker/api";
import type { OpenFile } from "../../../worker/inspect/open-file";
import type { ReviewedPart, ShownChange } from "../../../worker/inspect/review";
import { REVIEW_SCHEME } from "../../ids";
import { movesOf } from "../../suites/moved";
import { fileOf, notebookOf, openFilesOf } from "../../workbench/documents";
import { reportErrors } from "../../workbench/report-errors";
import { showDocument } from "../../workbench/show";
import { showAndSave, write } from "../../workbench/write";
import { candidateAt, candidateUri } from "./candidate-uri";
import { type DrawnReview, ReviewDrawing } from "./drawing";
import { inPlaceMessage, loadCandidate } from "./load";
import { offerEvaluation } from "./offer-evaluation";
import { closeTabsOf, ReviewDocument, tabsOf } from "./review-document";
import { ReviewFiles } from "./review-files";
import { allThatMayBe, changeIdSchema, stepFromCursor, stepMeantBy, stepsOf } from "./steps";

const TYPING_PAUSE_MS = 200;
/** The second click of a double click may land on the next change's lens. */
const DOUBLE_CLICK_MS = 400;

interface Review extends DrawnReview {
  folder: string;
  candidate: number;
  parts: ReviewedPart[];
  /** The user's files, as they were when the review was laid out. */
  files: OpenFile[];
  /** The state before each decision, for Undo. */
  history: ReviewedPart[][];
  /** Files that can only be saved while they are shown. That waits until the review ends, or it would take the focus. */
  unsaved: Set<vscode.TextDocument>;
}

/**
 * The review of one candidate, change by change, in a copy of each file. Closing the copy only puts the review aside:
 * it goes on where it was when the same candidate is reviewed again.
 */
export class InlineReview implements vscode.Disposable {
  readonly files: ReviewFiles;
  private review: Review | undefined;
  private readonly drawing = new ReviewDrawing();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
    vscode.window.tabGroups.onDidChangeTabs(
      ({ closed }) => closed.length > 0 && this.inBackground((review) => this.settle(review)),
    ),
    vscode.workspace.onDidRenameFiles((event) => this.inBackground((review) => this.followRename(review, event))),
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
      const { view, candidate, changes, files } = await loadCandidate(this.worker, folder, id);
      let { review } = this;
      const samePlaces =
        JSON.stringify(review?.parts.map(({ place }) => place)) === JSON.stringify(changes.map(({ place }) => place));
      const isSame = review?.folder === folder && review.candidate === candidate.id && samePlaces;
      if (review && isSame) await this.refresh(review);
      if (!review || !isSame || review.documents.length === 0) {
        await this.close();
        const lineages = view.started.parts.map(({ name }) => lineageOf(view, candidate, name));
        const parts = await this.worker.review.startReview(
          changes.map((change, at) => ({ ...change, lineage: lineages[at] ?? [] })),
          files,
        );
        review = {
          folder,
          view,
          candidate: candidate.id,
          parts,
          files,
          documents: [],
          history: [],
          unsaved: new Set(),
          layout: 0,
        };
        this.review = review;
        await this.layOut(review, parts);
      }
      const [first] = stepsOf(review);
      if (first) return first.document.reveal(first);
      await this.close();
      const merged = review.parts.some(({ pending }, at) => pending.text !== changes[at]?.text);
      vscode.window.showInformationMessage(inPlaceMessage(candidate, merged));
    });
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

  /** `which` is a lens's change or "all". Anything else means the change nearest to the cursor. */
  decide(decision: Decision, which: unknown): Promise<void> | undefined {
    if (changeIdSchema.safeParse(which).success) {
      if (Date.now() - this.clickedAt < DOUBLE_CLICK_MS) return undefined;
      this.clickedAt = Date.now();
    }
    return this.during(async (review) => {
      const steps = stepsOf(review);
      const meant = which === "all" ? undefined : stepMeantBy(which, review);
      const chosen = which === "all" ? allThatMayBe(decision, steps) : meant ? [meant.change] : [];
      if (chosen.length > 0) {
        const before = await this.withEdits(review, decision === "rejected" ? chosen : []);
        const after = before.map(({ place, pending }, at) => {
          const indexes = chosen.flatMap(({ part, group }) => (part === at ? group : []));
          return { place, pending: decided(pending, indexes, decision) };
        });
        await this.goTo(review, after, meant ? steps.findIndex(({ change }) => change === meant.change) : 0);
        review.history.push(before);
      }
      if (which === "all" && review.documents.length > 0)
        vscode.window.showWarningMessage("What is left clashes with your own edits. Choose for each change.");
    });
  }

  /** Takes back the last decision. */
  undo(): Promise<void> {
    return this.during(async (review) => {
      const before = review.history.at(-1);
      if (!before) return;
      const first = (parts: readonly ReviewedPart[]): string[] =>
        parts.flatMap(({ pending }) => pending.changes.map(({ insert }) => insert));
      const left = first(review.parts);
      await this.goTo(
        review,
        before,
        first(before).findIndex((insert, at) => insert !== left[at]),
      );
      review.history.pop();
    });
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
    if (!review) return;
    this.review = undefined;
    this.drawing.show(undefined);
    for (const { uri } of review.documents) await closeTabsOf(uri);
    await this.settle(review);
  }

  /** Once the review is out of view, saves what was accepted. A file that the user has edited since is theirs to save. */
  private async settle({ unsaved }: Review): Promise<void> {
    if (this.isOpen()) return;
    for (const document of unsaved)
      if (!document.isClosed && (notebookOf(document) ?? document).isDirty) await showAndSave(document);
    unsaved.clear();
  }

  private async followRename(review: Review, { files }: vscode.FileRenameEvent): Promise<void> {
    const moves = movesOf(files);
    if (review.parts.every(({ place }) => afterMoves(place, moves) === place)) return;
    const [wasOpen, parts] = [this.isOpen(), await this.withEdits(review)];
    const dropped = await this.layOut(
      review,
      parts.map((part) => ({ ...part, place: afterMoves(part.place, moves) })),
    );
    review.history = [];
    const [first] = stepsOf(review);
    if (wasOpen) await first?.document.reveal(first);
    for (const { uri } of dropped) await closeTabsOf(uri);
  }

  /** Writes the parts' texts into the user's files, and shows the change at `index` of those that are left. */
  private async goTo(review: Review, parts: ReviewedPart[], index: number): Promise<void> {
    const [last] = review.documents;
    this.hasTyped = false;
    const offset = stepMeantBy(undefined, review)?.change.marks[0]?.start;
    const edits = await this.worker.review.planReviewed(parts, review.files);
    for (const document of await write(edits, { quietly: true })) review.unsaved.add(document);
    const dropped = await this.layOut(review, parts);
    const steps = stepsOf(review);
    const next = steps[index] ?? steps[0];
    if (next) await next.document.reveal(next);
    else if (last) await showDocument(last.source.uri, offset);
    for (const { uri } of dropped) await closeTabsOf(uri);
    if (next) return;
    // The review is kept, so that Undo can take back its last decision.
    await this.settle(review);
    conclude(review);
  }

  /** The parts with what the user has typed into the added text, except into the changes in `without`. */
  private withEdits(
    { parts, files, documents }: Review,
    without: readonly ShownChange[] = [],
  ): Promise<ReviewedPart[]> {
    const edited = documents.flatMap((each) => each.editedChanges()).filter((change) => !without.includes(change));
    return this.worker.review.takeEdits(parts, files, edited);
  }

  /** Follows edits that were made in the user's own files. */
  private async refresh(review: Review): Promise<void> {
    if (JSON.stringify(await openFilesOf(review.parts)) !== JSON.stringify(review.files)) {
      const dropped = await this.layOut(review, await this.withEdits(review));
      // An undone decision would also undo those edits.
      review.history = [];
      for (const { uri } of dropped) await closeTabsOf(uri);
    }
    for (const document of review.documents) await document.sync(this.files);
  }

  /** Returns the documents that have no change left. */
  private async layOut(review: Review, given: ReviewedPart[]): Promise<ReviewDocument[]> {
    const { folder, candidate, documents: earlier } = review;
    const files = await openFilesOf(given);
    const { parts, documents } = await this.worker.review.layOutReview(given, files);
    const addressOf = (file: string, uri: string): vscode.Uri =>
      candidateUri(REVIEW_SCHEME, file, { folder, candidate, uri });
    Object.assign(review, { parts, files, layout: review.layout + 1 });
    review.documents = documents.map((each) => new ReviewDocument(addressOf(each.file, each.uri), each));
    for (const document of review.documents) await document.sync(this.files);
    this.drawing.show(review);
    return earlier.filter(({ source }) => documents.every(({ uri }) => uri !== source.uri));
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
      review.unsaved.delete(event.document);
      review.history = [];
      this.setContext();
    }
    clearTimeout(this.pause);
    // While the user types in their file, its prompt may not be readable.
    const refresh = (): void => this.inBackground((now) => this.refresh(now).catch(unlessBroken));
    if (this.isOpen()) this.pause = setTimeout(refresh, copy ? 0 : TYPING_PAUSE_MS);
  }

  private isOpen(): boolean {
    return this.review?.documents.some(({ uri }) => tabsOf(uri).length > 0) === true;
  }

  private setContext(): void {
    const { documents = [], history = [], parts = [] } = this.review ?? {};
    const values = {
      reviewing: this.isOpen(),
      canUndoDecision: history.length > 0 && !this.hasTyped,
      reviewedPaths: documents.length === 0 ? parts.map(({ place }) => place.file) : [],
    };
    for (const [key, value] of Object.entries(values))
      vscode.commands.executeCommand("setContext", `burnish.${key}`, value);
  }

  /** A command's step. A key that was pressed once too often finds no review. */
  private during(step: (review: Review) => Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      const { review } = this;
      if (review) await this.refresh(review).then(() => step(review));
    });
  }

  private inBackground(step: (review: Review) => Promise<void>): void {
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

function conclude({ folder, view, parts }: Review): void {
  const scored = [...view.candidates.values()].find(({ texts }) =>
    view.started.parts.every(({ name }, at) => texts[name] === parts[at]?.pending.text),
  );
  if (!scored) offerEvaluation("The review is done.", folder, view);
  else if (scored.id !== 0)
    vscode.window.showInformationMessage(
      `Candidate ${scored.id} is in place. ${cautionFor(view, scored) ?? ""}`.trim(),
    );
}
