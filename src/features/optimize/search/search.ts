import type { Case, CaseOn, SearchCase } from "../../../cases/case";
import type { Candidate } from "../../../engine/evaluation/evaluator";
import type { Result } from "../../../engine/evaluation/result";
import type { Part } from "../../../prompts/part";
import type { Ask } from "../../../providers/answer";
import type { Emit, FailureKind } from "../../../runs/events";
import type { SearchSettings } from "../section";

/** A candidate that has no id yet, with where it came from. */
export interface CandidateDraft extends Omit<Candidate, "id"> {
  parent: Candidate;
  /** The second parent of a merge or a crossover. */
  otherParent?: Candidate;
  round: number;
  move: string;
  reason: string;
  /** The kinds of failure that the changes from the parent are for. */
  changes?: FailureKind[];
}

/** All that a strategy can reach. No test case is in it, and none would be accepted by it. */
export interface Search {
  parts: readonly Part[];
  original: Candidate;
  /** The pool of the earlier run that this one starts from, best first. */
  inherited: readonly CandidateDraft[];
  train: readonly CaseOn<"train">[];
  validation: readonly CaseOn<"validation">[];
  /** The validation cases and then the training cases, each once. */
  cases: readonly SearchCase[];
  /** Whether a case's text may be put into a prompt. One that holds personal data or a secret may not. */
  mayQuote(on: Case): boolean;
  settings: SearchSettings;
  /** The name of the model that runs the prompt. */
  taskModel: string;
  /** The bytes of cases that one request to the reflector may hold, as far as a cap in dollars allows. */
  reflectionRoom(): number;
  /** The highest possible score: 1, or infinity for an unbounded evaluator. */
  ceiling: number;
  evaluate(candidate: Candidate, cases: readonly SearchCase[]): Promise<Result[]>;
  /** A candidate's result on a case, if it has been evaluated already. Makes no call. */
  known(candidate: Candidate, on: SearchCase): Result | undefined;
  reflect: Ask;
  /** Runs the original prompt on a case with the reflector as the teacher, in place of the task model. */
  teach(on: CaseOn<"train">): Promise<Result>;
  /**
   * How many more evaluations of one candidate on one case the budget allows, at the price of `candidate`, or else of
   * the most expensive candidate so far. Ask between batches, when no call is in flight.
   */
  evaluationsLeft(candidate?: Candidate): number;
  /** Whether the budget allows another round. Plans again first, if costs have drifted. Ask before each round. */
  mayStartRound(number: number): boolean;
  /**
   * Gives a draft an id, with the user's edits if they approve each change. `undefined` if the draft is a duplicate, is
   * too long, or was rejected. Add one draft at a time, so that ids do not depend on the order of replies.
   */
  addCandidate(draft: CandidateDraft): Promise<Candidate | undefined>;
  /** Warns the user that the search may not be worth its cost, and interrupts the run if they agree. */
  caution(message: string): Promise<void>;
  emit: Emit;
}

export interface SearchOutcome {
  winner: Candidate;
  /** Why the search ended. */
  reason: string;
}

export interface Strategy {
  /** Whether the suite's reflector is ever asked. */
  reflects: boolean;
  search(search: Search): Promise<SearchOutcome>;
  /** Why the strategy cannot run on a suite, which is checked before any call. */
  refusal?(settings: SearchSettings & { evaluator?: object }, parts: readonly Part[]): StrategyRefusal | undefined;
  /** A suite key that only this strategy reads, and what to tell a user who sets the key for another. */
  ownKey?: { key: keyof SearchSettings; ignored: string };
  /**
   * The reflector reads every case, in a few large requests. Few candidates are compared, so fewer validation cases are
   * needed, and the rest become training cases.
   */
  diagnoses?: boolean;
  /** The strategy looks for a shorter prompt, so the result gives the tokens before and after. */
  shortens?: boolean;
  /** Its rounds are too small to count as a stall, so the estimate assumes that the whole budget is spent. */
  neverStalls?: boolean;
}

export interface StrategyRefusal {
  /** The suite key to point at. */
  key: keyof SearchSettings;
  message: string;
}

/**
 * The search could not work, for a reason that the user must be told. This differs from a search that found nothing
 * better.
 */
export class SearchFailed extends Error {}
