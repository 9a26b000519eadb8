import type { CaseOn, SearchCase } from "../cases/case";
import type { Candidate } from "../evaluation/evaluator";
import type { Result } from "../evaluation/score-case";
import type { Ask } from "../models/answer";
import type { Part } from "../prompts/part";
import type { Emit } from "../runs/events";
import type { SearchSettings } from "./settings";

/** A candidate that has no id yet, with where it came from. */
export interface Draft extends Omit<Candidate, "id"> {
  parent: Candidate;
  /** The second parent of a merge or a crossover. */
  otherParent?: Candidate;
  round: number;
  move: string;
  reason: string;
}

/** All that a strategy can reach. No test case is in it, and none would be accepted by it. */
export interface Search {
  parts: readonly Part[];
  original: Candidate;
  /** The pool of the earlier run that this one starts from, best first. */
  inherited: readonly Draft[];
  train: readonly CaseOn<"train">[];
  validation: readonly CaseOn<"validation">[];
  settings: SearchSettings;
  /** The score that cannot be bettered: 1, or infinity for an evaluator that is unbounded. */
  ceiling: number;
  evaluate(candidate: Candidate, cases: readonly SearchCase[]): Promise<Result[]>;
  known(candidate: Candidate, on: SearchCase): Result | undefined;
  reflect: Ask;
  /** Runs the user's prompt on a case with the reflector in the task model's place. */
  teach(on: CaseOn<"train">): Promise<Result>;
  /**
   * How many more times the budget can run a candidate on a case: this one, or the dearest so far.
   * Ask between batches, when no call is in flight.
   */
  room(candidate?: Candidate): number;
  /**
   * Makes a draft a candidate, as the user edited it if they approve each change. `undefined` if it has been one
   * already, is too long, or was rejected. Enlist one at a time, so that ids do not depend on the order of replies.
   */
  enlist(draft: Draft): Promise<Candidate | undefined>;
  /** Tells the user why the search may not be worth its cost, and halts it if they agree. */
  caution(message: string): Promise<void>;
  emit: Emit;
}

export interface Searched {
  winner: Candidate;
  /** Why the search ended. */
  reason: string;
}

export interface Strategy {
  /** Whether the suite's reflector is ever asked. */
  reflects: boolean;
  search(search: Search): Promise<Searched>;
}

/** The search learned nothing, for a reason that the user must hear. That is not the same as "unchanged". */
export class SearchFailed extends Error {}
