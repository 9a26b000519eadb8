import { meanScore } from "../../../base/statistics";
import { count, percent } from "../../../base/text/wording";
import type { Candidate } from "../../../engine/evaluation/evaluator";
import { RunInterrupted } from "../../../runs/interruption";
import { BUDGET_SPENT } from "../summary/stop-reasons";
import { Pool, type SearchGoal } from "./pool";
import { CandidateProposer } from "./proposer";
import { race } from "./race";
import { TRAIN_BLOCK } from "./reflection-examples";
import { type CandidateDraft, type Search, SearchFailed, type SearchOutcome } from "./search";

/**
 * The loop that every strategy shares: score the original prompt, take over an earlier run's pool, run rounds until
 * there is a reason to stop, and name the winner.
 */

export interface Round {
  search: Search;
  pool: Pool;
  proposer: CandidateProposer;
  /** The round's number, from 1. */
  number: number;
}

/**
 * Runs one round. Returns the candidates that brought the search nearer its goal, or else a reason to end the search.
 */
export type RunRound = (round: Round) => Promise<Candidate[] | string>;

export interface RoundOptions {
  seeks?: SearchGoal["seeks"];
  /** How many rounds in a row may bring no gain before the search ends. The suite's `patience` overrides this. */
  patience?: number;
  margin?: SearchGoal["margin"];
  /** While the reflector reads the validation cases, a candidate's perfect score on them does not end the search. */
  learnsFromValidation?(): boolean;
}

export const PATIENCE = 4;
/** Above this, what is left to gain is within the noise of a hundred cases. */
const NEAR_CEILING = 0.95;
/** The calls that one reflection costs: the request, its retry, and the cases that the child is screened on. */
export const REFLECTION_COST = 8;

/** The smallest budget that a round needs, in evaluations of one candidate on one case. */
export function leastRound(train: number, validation: number): number {
  return Math.min(train, TRAIN_BLOCK) + Math.min(train + 2, REFLECTION_COST) + validation;
}

/** Runs rounds until there is a reason to stop. Every decision is taken between batches, on complete results. */
export async function runRounds(
  search: Search,
  runRound: RunRound,
  options: RoundOptions = {},
): Promise<SearchOutcome> {
  const pool = await seedPool(search, options);
  const proposer = new CandidateProposer(search, pool);
  const patience = search.settings.patience ?? options.patience ?? PATIENCE;
  const runAll = async (): Promise<string> => {
    await race(search, pool, await addCandidates(search, search.inherited));
    for (let number = 1, stalled = 0; stalled < patience; number++) {
      const isOptimistic = pool.best !== pool.original && options.learnsFromValidation?.();
      const outcome =
        reasonToStop(search, pool, number, isOptimistic) ?? (await runRound({ search, pool, proposer, number }));
      if (typeof outcome === "string") return outcome;
      stalled = outcome.length > 0 ? 0 : stalled + 1;
    }
    return `${count(patience, "round")} in a row brought no gain`;
  };
  const reason = await unlessSpent(runAll(), BUDGET_SPENT);

  const { usable, failures } = proposer.reflections;
  if (pool.best === pool.original && usable === 0 && failures.length > 0) {
    throw new SearchFailed(
      `Every proposal of the reflector failed (${failures.length} of ${failures.length}). The last: ${failures.at(-1)} Run again, or name another reflector.`,
    );
  }
  return { winner: pool.best.candidate, reason };
}

/**
 * Returns `otherwise` if dollars or minutes run out during `work`. That ends the search but not the run, since the
 * budget for the final test is reserved.
 */
export async function unlessSpent<T>(work: Promise<T>, otherwise: T): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof RunInterrupted && error.code === "budget") return otherwise;
    throw error;
  }
}

export async function addCandidates(search: Search, drafts: readonly CandidateDraft[]): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const draft of drafts) {
    const candidate = await search.addCandidate(draft);
    if (candidate) candidates.push(candidate);
  }
  return candidates;
}

async function seedPool(search: Search, { seeks = "score", margin }: RoundOptions): Promise<Pool> {
  const results = await search.evaluate(search.original, search.validation);
  const errors = results.filter(({ error }) => error !== null);
  if (errors.length > results.length / 2) {
    throw new SearchFailed(
      `Your prompt ended in errors on ${errors.length} of ${results.length} cases. The first: ${errors[0]?.error}`,
    );
  }
  search.emit({ type: "rated", candidate: search.original.id, best: search.original.id });
  const pool = new Pool(
    { candidate: search.original, results },
    { seeks, margin, tokenPenalty: search.settings.tokenPenalty },
  );
  if (
    seeks === "score" &&
    bestScore(pool) >= NEAR_CEILING * search.ceiling &&
    search.validation.length > 1 &&
    !reasonToStop(search, pool, 1)
  ) {
    await search.caution(
      `Your prompt already scores ${percent(bestScore(pool))} on ${count(results.length, "case")}, so a gain will be hard to prove. Add harder cases, or use the strategy "shorten".`,
    );
  }
  return pool;
}

function bestScore({ best }: Pool): number {
  return meanScore(best.results) ?? 0;
}

function reasonToStop(search: Search, pool: Pool, round: number, isOptimistic = false): string | undefined {
  const { target = isOptimistic ? Number.POSITIVE_INFINITY : search.ceiling } = search.settings;
  // Scores that add up to the target may miss it by rounding.
  if (pool.aim.seeks === "score" && bestScore(pool) >= target - 1e-9) {
    return target === search.ceiling
      ? "The best prompt gets every validation case right"
      : `The best prompt reached the target of ${search.ceiling === 1 ? percent(target) : target}`;
  }
  return search.mayStartRound(round) ? undefined : BUDGET_SPENT;
}
