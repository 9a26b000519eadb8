import * as vscode from "vscode";
import * as z from "zod";
import { Problem } from "../../../base/problem";
import { lineageOf } from "../../../runs/changes";
import type { RunView } from "../../../runs/view";
import { cautionFor } from "../../../runs/view/wording";
import type { WorkerApi } from "../../../worker/api";
import type { HunkId, ReviewedPart, ShownPart } from "../../../worker/inspect/inline-review";
import type { PromptLenses } from "../../prompts/lenses";
import { fileOf, openFilesOf, selectedRange } from "../../workbench/documents";
import { reportErrors } from "../../workbench/report-errors";
import { showDocument } from "../../workbench/show";
import { write } from "../../workbench/write";
import { loadCandidate } from "./diff";
import { HunkDecorations } from "./hunk-decorations";
import { offerEvaluation } from "./offer-evaluation";

const TYPING_PAUSE_MS = 120;
const hunkIdSchema = z.object({ part: z.int(), group: z.array(z.int()) });

interface Review {
  folder: string;
  view: RunView;
  parts: ReviewedPart[];
  shown: ShownPart[];
  /** Nothing is left to decide. Undo can bring a hunk back, and any other edit ends the review. */
  settled: boolean;
}

/** The review of one candidate in its own files. It keeps only the user's decisions, and derives the rest from the text. */
export class InlineReview implements vscode.Disposable {
  private review: Review | undefined;
  private readonly decorations = new HunkDecorations();
  private readonly listener = vscode.workspace.onDidChangeTextDocument((event) => this.follow(event));
  private pause: NodeJS.Timeout | undefined;
  /** Steps run one at a time, so that each sees the text that the step before it left. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly worker: WorkerApi,
    private readonly lenses: PromptLenses,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  async start(folder: string, id: number | undefined): Promise<void> {
    const { view, candidate, changes } = await loadCandidate(folder, id);
    const files = await openFilesOf(changes);
    const bases = await this.worker.review.baseTexts(changes, files);
    const parts = changes.map(({ place, text }, at) => ({
      place,
      base: bases[at] ?? text,
      candidate: text,
      lineage: lineageOf(view, candidate, view.started.parts[at]?.name ?? ""),
      accepted: [],
      rejected: [],
    }));
    const review: Review = { folder, view, parts, shown: [], settled: true };
    this.review = review;
    await this.inTurn(() => this.refresh(review));
    if (review.settled) vscode.window.showInformationMessage(`Candidate ${candidate.id} is in place already.`);
    else await revealNext(review);
  }

  /** `which` is a lens's hunk or "all". Anything else means the hunk nearest to the cursor. */
  decide(decision: "accepted" | "rejected", which: unknown): Promise<void> {
    return this.inTurn(async () => {
      const { review } = this;
      if (!review) throw new Problem("No review is in progress. Press Review Inline in a run's panel.");
      await this.refresh(review);
      const hunks = hunksMeantBy(which, decision, review);
      if (decision === "accepted" && hunks.length > 0) {
        const files = await openFilesOf(review.parts);
        await write(await this.worker.review.planAccept(review.parts, files, hunks));
      }
      for (const { part, group } of hunks) {
        const decided = review.parts[part];
        if (decided) decided[decision] = [...decided[decision], ...group];
      }
      await this.refresh(review);
      const here = vscode.window.activeTextEditor?.document.uri.toString();
      const moveOn = !review.shown.some(({ uri, hunks: left }) => uri === here && left.length > 0);
      if (moveOn || !hunkIdSchema.safeParse(which).success) await revealNext(review);
      if (which === "all" && !review.settled)
        vscode.window.showWarningMessage("What is left clashes with your own edits. Choose for each in the file.");
    });
  }

  end(): void {
    this.review = undefined;
    this.draw([]);
  }

  private follow({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const { review } = this;
    if (contentChanges.length === 0 || !review?.parts.some(({ place }) => place.file === fileOf(document))) return;
    clearTimeout(this.pause);
    if (review.settled && reason === undefined) this.end();
    else
      this.pause = setTimeout(
        () => reportErrors(this.log, () => this.inTurn(() => this.refresh(review))),
        TYPING_PAUSE_MS,
      );
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    const done = this.turn.then(step);
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async refresh(review: Review): Promise<void> {
    const files = await openFilesOf(review.parts);
    const found = await this.worker.review.pendingHunks(review.parts, files);
    if (this.review !== review) return;
    review.shown = found.filter((part) => part !== undefined);
    const settled = found.every((part) => part?.hunks.length === 0);
    if (settled && !review.settled) conclude(review);
    review.settled = settled;
    this.draw(review.shown.filter(({ hunks }) => hunks.length > 0));
  }

  private draw(parts: readonly ShownPart[]): void {
    const paths = parts.map(({ uri }) => vscode.Uri.parse(uri).fsPath);
    this.decorations.show(parts);
    this.lenses.hideIn(parts.map(({ uri }) => uri));
    vscode.commands.executeCommand("setContext", "burnish.reviewing", this.review?.settled === false);
    vscode.commands.executeCommand("setContext", "burnish.reviewedPaths", paths);
  }

  dispose(): void {
    clearTimeout(this.pause);
    this.listener.dispose();
    this.decorations.dispose();
  }
}

function hunksMeantBy(which: unknown, decision: "accepted" | "rejected", { shown }: Review): HunkId[] {
  const all = shown.flatMap(({ hunks }) => hunks);
  if (which === "all") {
    // The user's own words are replaced only by a choice for that very hunk.
    const clashing = decision === "accepted" ? all.filter(({ clashes }) => clashes) : [];
    return all.filter(({ part, group }) => !clashing.some((hunk) => hunk.part === part && hunk.group[0] === group[0]));
  }
  const named = hunkIdSchema.safeParse(which).data;
  if (named) return [named];
  const cursor = vscode.window.activeTextEditor && selectedRange(vscode.window.activeTextEditor);
  const distance = ({ marks }: (typeof all)[number]): number =>
    Math.min(...marks.map(({ start, end }) => Math.max(0, start - (cursor?.start ?? 0), (cursor?.start ?? 0) - end)));
  const here = shown.flatMap(({ uri, hunks }) => (uri === cursor?.uri ? hunks : []));
  return here.sort((a, b) => distance(a) - distance(b)).slice(0, 1);
}

async function revealNext({ shown }: Review): Promise<void> {
  const next = shown.find(({ hunks }) => hunks.length > 0);
  if (next) await showDocument(next.uri, next.hunks[0]?.marks[0]?.start);
}

function conclude({ folder, view, shown }: Review): void {
  const scored = [...view.candidates.values()].find(({ texts }) =>
    view.started.parts.every(({ name }, at) => texts[name] === shown[at]?.text),
  );
  if (!scored) offerEvaluation("The review is done.", folder, view);
  else if (scored.id !== 0)
    vscode.window.showInformationMessage(
      `Candidate ${scored.id} is in place. ${cautionFor(view, scored) ?? ""}`.trim(),
    );
}
