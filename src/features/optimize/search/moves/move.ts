import type { Random } from "../../../../base/random";
import type { SearchCase } from "../../../../cases/case";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { type FewShotLayout, putTogether, takeApart } from "../../../../jobs/few-shot/layout";
import type { Part } from "../../../../prompts/part";
import { conform } from "../../../../prompts/write-back/conform";
import type { Pool } from "../pool";
import type { ReflectionExamples } from "../reflection-examples";
import type { CandidateDraft, Search } from "../search";

export interface MoveContext {
  search: Pick<Search, "parts" | "original" | "train" | "mayQuote" | "settings" | "reflect">;
  pool: Pool;
  parent: Candidate;
  reflectionExamples: ReflectionExamples;
  /** The reflector's earlier proposals that did not make it into the pool, oldest first. */
  rejected: readonly Candidate[];
  /**
   * The number of this reflection in the run. It rotates the part to change, and keeps identical requests from sharing
   * a cached reply.
   */
  turn: number;
  random: Random;
}

/** What a move returns. A child must beat its parent on the `screenOn` cases, if there are any, before it is raced. */
export type MoveResult =
  | ({ kind: "child"; screenOn: readonly SearchCase[] } & Pick<
      CandidateDraft,
      "texts" | "parameters" | "otherParent" | "reason" | "changes"
    >)
  | { kind: "failed"; cause: string }
  /** The move has nothing to offer for this parent. */
  | { kind: "none" };

/** One way to propose a child of a candidate. To add a move, write a file in this folder and use it in a strategy. */
export interface Move {
  /** Stored in the journal and shown to the user, so a released name must not change. */
  name: string;
  /** Whether the move calls the reflector. Any other move costs no model call. */
  reflects: boolean;
  propose(context: MoveContext): MoveResult | Promise<MoveResult>;
}

export const NO_PROPOSAL: MoveResult = { kind: "none" };

export function layoutOf({ texts }: Candidate, part: Part): FewShotLayout {
  return takeApart(texts[part.name] ?? part.text);
}

/**
 * Proposes the parent with one part replaced. There is no proposal if the new text could not be written back to the
 * part's file.
 */
export function childWith(parent: Candidate, part: Part, layout: FewShotLayout, reason: string): MoveResult {
  const child = conform(putTogether(layout, part), part);
  if ("fault" in child) return NO_PROPOSAL;
  return { kind: "child", texts: { ...parent.texts, [part.name]: child.text }, reason, screenOn: [] };
}
