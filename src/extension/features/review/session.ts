import * as vscode from "vscode";
import { type Decision, decided } from "../../../prompts/write-back/pending";
import { afterMoves, type PlaceMove } from "../../../runs/moves";
import type { RunView } from "../../../runs/view";
import { cautionFor } from "../../../runs/view/wording";
import type { WorkerApi } from "../../../worker/api";
import type { OpenFile } from "../../../worker/inspect/open-file";
import type { ReviewedPart, ShownChange } from "../../../worker/inspect/review";
import { REVIEW_SCHEME } from "../../ids";
import { notebookOf, openFilesOf } from "../../workbench/documents";
import { showDocument } from "../../workbench/show";
import { showAndSave, write } from "../../workbench/write";
import { candidateUri } from "./candidate-uri";
import type { DrawnReview, ReviewDrawing } from "./drawing";
import { announceWritten } from "./offer-confirmation";
import { offerEvaluation } from "./offer-evaluation";
import { closeTabsOf, ReviewDocument, tabsOf } from "./review-document";
import type { ReviewFiles } from "./review-files";
import { allThatMayBe, stepMeantBy, stepsOf } from "./steps";

interface Dependencies {
  worker: WorkerApi;
  copies: ReviewFiles;
  drawing: ReviewDrawing;
}

/** The state of one candidate's review, and the steps that change it. Its caller runs those one at a time. */
export class ReviewSession implements DrawnReview {
  parts: ReviewedPart[] = [];
  documents: ReviewDocument[] = [];
  layout = 0;
  /** The state before each decision, for Undo. */
  history: ReviewedPart[][] = [];
  /** The user's files, as they were when the review was laid out. */
  private files: OpenFile[] = [];
  /** Files that can only be saved while they are shown. That waits until the review ends, or it would take the focus. */
  private readonly unsaved = new Set<vscode.TextDocument>();

  constructor(
    private readonly dependencies: Dependencies,
    readonly folder: string,
    readonly view: RunView,
    readonly candidate: number,
  ) {}

  get isOpen(): boolean {
    return this.documents.some(({ uri }) => tabsOf(uri).length > 0);
  }

  /** `which` is a lens's change or "all". Anything else means the change nearest to the cursor. */
  async decide(decision: Decision, which: unknown): Promise<void> {
    const steps = stepsOf(this);
    const meant = which === "all" ? undefined : stepMeantBy(which, this);
    const chosen = which === "all" ? allThatMayBe(decision, steps) : meant ? [meant.change] : [];
    if (chosen.length > 0) {
      const before = await this.withEdits(decision === "rejected" ? chosen : []);
      const after = before.map(({ place, pending }, at) => {
        const indexes = chosen.flatMap(({ part, group }) => (part === at ? group : []));
        return { place, pending: decided(pending, indexes, decision) };
      });
      await this.goTo(after, meant ? steps.findIndex(({ change }) => change === meant.change) : 0);
      this.history.push(before);
    }
    if (which === "all" && this.documents.length > 0)
      vscode.window.showWarningMessage("What is left clashes with your own edits. Choose for each change.");
  }

  /** Takes back the last decision, also once the review is done. */
  async undo(): Promise<void> {
    const before = this.history.at(-1);
    if (!before) return;
    const insertsOf = (parts: readonly ReviewedPart[]): string[] =>
      parts.flatMap(({ pending }) => pending.changes.map(({ insert }) => insert));
    const left = insertsOf(this.parts);
    const firstBack = insertsOf(before).findIndex((insert, at) => insert !== left[at]);
    await this.goTo(before, firstBack);
    this.history.pop();
  }

  /** The user has edited one of their files. It is now theirs to save, and an undone decision would undo the edit too. */
  noteEdit(document: vscode.TextDocument): void {
    this.unsaved.delete(document);
    this.history = [];
  }

  /** Follows edits that were made in the user's own files. */
  async refresh(): Promise<void> {
    if (JSON.stringify(await openFilesOf(this.parts)) !== JSON.stringify(this.files)) {
      await closeAll(await this.layOut(await this.withEdits()));
      this.history = [];
    }
    for (const document of this.documents) await document.sync(this.dependencies.copies);
  }

  async followMoves(moves: readonly PlaceMove[]): Promise<void> {
    if (this.parts.every(({ place }) => afterMoves(place, moves) === place)) return;
    const [wasOpen, parts] = [this.isOpen, await this.withEdits()];
    const dropped = await this.layOut(parts.map((part) => ({ ...part, place: afterMoves(part.place, moves) })));
    this.history = [];
    const [first] = stepsOf(this);
    if (wasOpen) await first?.document.reveal(first);
    await closeAll(dropped);
  }

  /** Once the review is out of view, saves what was accepted. */
  async saveIfClosed(): Promise<void> {
    if (this.isOpen) return;
    for (const document of this.unsaved)
      if (!document.isClosed && (notebookOf(document) ?? document).isDirty) await showAndSave(document);
    this.unsaved.clear();
  }

  async close(): Promise<void> {
    await closeAll(this.documents);
    await this.saveIfClosed();
  }

  /** Makes the copies that show these parts. Returns the earlier copies that have no change left. */
  async layOut(given: ReviewedPart[]): Promise<ReviewDocument[]> {
    const { worker, copies, drawing } = this.dependencies;
    const { folder, candidate, documents: earlier } = this;
    const files = await openFilesOf(given);
    const { parts, documents } = await worker.review.layOutReview(given, files);
    [this.parts, this.files, this.layout] = [parts, files, this.layout + 1];
    this.documents = documents.map(
      (each) => new ReviewDocument(candidateUri(REVIEW_SCHEME, each.file, { folder, candidate, uri: each.uri }), each),
    );
    for (const document of this.documents) await document.sync(copies);
    drawing.show(this);
    return earlier.filter(({ source }) => documents.every(({ uri }) => uri !== source.uri));
  }

  /** Writes the parts' texts into the user's files, and shows the change at `index` of those that are left. */
  private async goTo(parts: ReviewedPart[], index: number): Promise<void> {
    const last = stepMeantBy(undefined, this) ?? stepsOf(this)[0];
    const edits = await this.dependencies.worker.review.planReviewed(parts, this.files);
    for (const document of await write(edits, { quietly: true })) this.unsaved.add(document);
    const dropped = await this.layOut(parts);
    const steps = stepsOf(this);
    const next = steps[index] ?? steps[0];
    if (next) await next.document.reveal(next, { keepFocus: true });
    else if (last) await showDocument(last.document.source.uri, last.change.marks[0]?.start);
    await closeAll(dropped);
    if (next) return;
    await this.saveIfClosed();
    this.conclude();
  }

  /** The parts with what the user has typed into the added text, except into the changes in `without`. */
  private withEdits(without: readonly ShownChange[] = []): Promise<ReviewedPart[]> {
    const edited = this.documents.flatMap((each) => each.editedChanges()).filter((change) => !without.includes(change));
    return this.dependencies.worker.review.takeEdits(this.parts, this.files, edited);
  }

  private conclude(): void {
    const { folder, view, parts } = this;
    const scored = [...view.candidates.values()].find(({ texts }) =>
      view.started.parts.every(({ name }, at) => texts[name] === parts[at]?.pending.text),
    );
    if (!scored) offerEvaluation("The review is done.", folder, view);
    else if (scored.id !== 0)
      announceWritten(
        this.dependencies.worker,
        `Candidate ${scored.id} is in place. ${cautionFor(view, scored) ?? ""}`.trim(),
        folder,
        view,
      );
  }
}

async function closeAll(documents: readonly ReviewDocument[]): Promise<void> {
  for (const { uri } of documents) await closeTabsOf(uri);
}
