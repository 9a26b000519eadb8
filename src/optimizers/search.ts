import type { CaseOn, SearchCase } from "../cases/case";
import type { Candidate } from "../evaluation/evaluator";
import type { Result } from "../evaluation/score-case";
import type { Ask } from "../models/answer";
import type { Part, Texts } from "../prompts/part";
import type { Emit, EventOf } from "../runs/events";

export type Origin = Pick<EventOf<"candidate">, "parent" | "round" | "move" | "reason">;

/** All that a strategy can reach. No test case is in it, and none would be accepted by it. */
export interface Search {
  parts: readonly Part[];
  original: Candidate;
  train: readonly CaseOn<"train">[];
  validation: readonly CaseOn<"validation">[];
  seed: number;
  /** The most training cases that a prompt may quote as examples. */
  maxExamples: number;
  evaluate(candidate: Candidate, cases: readonly SearchCase[]): Promise<Result[]>;
  known(candidate: Candidate, on: SearchCase): Result | undefined;
  reflect: Ask;
  /** How many more times the budget can run a candidate on a case. Ask between batches, when no call is in flight. */
  room(): number;
  /** Makes texts a candidate. `undefined` if they have been one already. */
  enlist(texts: Texts, origin: Origin): Candidate | undefined;
  emit: Emit;
}

export interface Searched {
  winner: Candidate;
  /** Why the search ended. */
  reason: string;
}

export type Strategy = (search: Search) => Promise<Searched>;

/** The search learned nothing, for a reason that the user must hear. That is not the same as "unchanged". */
export class SearchFailed extends Error {}
