import * as vscode from "vscode";
import * as z from "zod";
import type { Decision } from "../../../prompts/write-back/pending";
import type { ShownChange } from "../../../worker/inspect/review";
import { changeNear, type DrawnReview } from "./drawing";
import type { PlacedChange, ReviewDocument } from "./review-document";

/** Which of a review's changes a lens, a key or the cursor means. */

export const changeIdSchema = z.object({ layout: z.int(), part: z.int(), index: z.int() });

/** A change, with the document that shows it. */
type ReviewStep = PlacedChange & { document: ReviewDocument };

export function stepsOf({ documents }: DrawnReview): ReviewStep[] {
  return documents.flatMap((document) => document.changes().map((placed) => ({ ...placed, document })));
}

function cursorOffset(): number {
  const editor = vscode.window.activeTextEditor;
  return editor ? editor.document.offsetAt(editor.selection.active) : 0;
}

/** A lens's change, or else the one nearest to the cursor in a review's document. */
export function stepMeantBy(which: unknown, review: DrawnReview): ReviewStep | undefined {
  const named = changeIdSchema.safeParse(which).data;
  const steps = stepsOf(review);
  if (named)
    return steps.find(
      ({ change }) => named.layout === review.layout && change.part === named.part && change.index === named.index,
    );
  const here = steps.filter(({ document }) => document.document === vscode.window.activeTextEditor?.document);
  return changeNear(here, cursorOffset());
}

/** The user's own words are replaced only by a choice for that very change. */
export function allThatMayBe(decision: Decision, steps: readonly ReviewStep[]): ShownChange[] {
  const all = steps.map(({ change }) => change);
  const clashing = decision === "accepted" ? all.filter(({ clashes }) => clashes) : [];
  return all.filter(({ part, index }) => !clashing.some((each) => each.part === part && each.group.includes(index)));
}

/** The next or the previous change. From between two changes, that is the first one in that direction. */
export function stepFromCursor(review: DrawnReview, by: 1 | -1): ReviewStep | undefined {
  const [steps, near, cursor] = [stepsOf(review), stepMeantBy(undefined, review), cursorOffset()];
  if (!near) return steps[0];
  const liesAhead = by > 0 ? cursor < near.start : cursor > near.end;
  return steps.at((steps.findIndex(({ change }) => change === near.change) + (liesAhead ? 0 : by)) % steps.length);
}
