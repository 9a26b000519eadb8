import { seeded } from "../base/random";
import { together } from "../base/together";
import type { Candidate } from "../evaluation/evaluator";
import { Halt } from "../models/halt";
import { lessonOf, STUDY_BLOCK, study } from "./lesson";
import { examples, swapExamples } from "./moves/examples";
import { format } from "./moves/format";
import type { Move } from "./moves/move";
import { CASES_SHOWN, reflect } from "./moves/reflect";
import { Pool } from "./pool";
import { type Child, race, screen } from "./race";
import { type Search, type Searched, SearchFailed } from "./search";

/**
 * A round's proposals, in the order in which they get a place in the race.
 * Two draws of examples can score ten points apart, so there are two.
 */
const MOVES: readonly Move[] = [reflect, examples, format, examples, swapExamples, reflect];
/** A move that costs no call still costs its child's race, so it rests after this many children without a gain. */
const FREE_TRIES = 2;
/** Rounds without a gain before the search gives up. */
export const PATIENCE = 4;
/** One reflection with its repair, and the screening of its child. */
const REFLECTION_COST = 2 + CASES_SHOWN;

/** The least that a round can be run with, in runs of a candidate on a case. */
export function leastRound(train: number, validation: number): number {
  return Math.min(train, STUDY_BLOCK) + 2 + Math.min(train, CASES_SHOWN) + validation;
}

interface Attempt {
  move: Move;
  parent: Candidate;
}

/** What the search remembers between rounds. */
interface Memory {
  turns: number;
  stalled: number;
  picks: Map<Candidate, number>;
  fruitless: Map<Move, number>;
  reflections: { usable: number; failures: string[] };
}

/** Reflective evolution over a Pareto pool. Every decision is taken between batches, on complete results. */
export async function auto(search: Search): Promise<Searched> {
  const pool = await seedPool(search);
  const memory: Memory = {
    turns: 0,
    stalled: 0,
    picks: new Map(),
    fruitless: new Map(),
    reflections: { usable: 0, failures: [] },
  };
  try {
    for (let round = 1; ; round++) {
      const reason = reasonToStop(search, pool, memory);
      if (reason) return conclude(pool, memory, reason);

      const attempts = planRound(search, pool, memory, round);
      await studyParents(search, attempts, memory);
      const children = await propose(search, attempts, memory, round);
      const raisers = await race(search, pool, await screen(search, pool, children));

      memory.stalled = raisers.length > 0 ? 0 : memory.stalled + 1;
      for (const { move } of children) memory.fruitless.set(move, (memory.fruitless.get(move) ?? 0) + 1);
      for (const { move, candidate } of children) if (raisers.includes(candidate)) memory.fruitless.delete(move);
    }
  } catch (error) {
    // Running out of dollars or minutes in mid-round ends the search, not the run: the final test was kept back.
    if (!(error instanceof Halt && error.by === "budget")) throw error;
    return conclude(pool, memory, SPENT);
  }
}

const SPENT = "The search's share of the budget is spent";

async function seedPool(search: Search): Promise<Pool> {
  const results = await search.evaluate(search.original, search.validation);
  const errors = results.filter(({ error }) => error !== null);
  if (errors.length > results.length / 2) {
    throw new SearchFailed(
      `Your prompt ended in errors on ${errors.length} of ${results.length} cases. The first: ${errors[0]?.error}`,
    );
  }
  search.emit({ type: "rated", candidate: search.original.id, best: search.original.id });
  return new Pool({ candidate: search.original, results });
}

function reasonToStop(search: Search, pool: Pool, { stalled }: Memory): string | undefined {
  if (pool.best.results.every(({ score }) => score === null || score === 1))
    return "The best prompt gets every validation case right";
  if (stalled >= PATIENCE) return `${PATIENCE} rounds in a row brought no gain`;
  return search.room() < leastRound(search.train.length, search.validation.length) ? SPENT : undefined;
}

/** Free moves build on the best. Reflections take their parents from the Pareto front, as many as the budget carries. */
function planRound(search: Search, pool: Pool, { fruitless }: Memory, round: number): Attempt[] {
  const random = seeded(search.seed, "parents", round);
  let reflections = Math.max(
    1,
    Math.floor(
      (search.room() - search.validation.length) / (STUDY_BLOCK + REFLECTION_COST + search.validation.length / 3),
    ),
  );
  return MOVES.flatMap((move) => {
    if (move.reflects) return reflections-- > 0 ? [{ move, parent: pool.pickParent(random) }] : [];
    return (fruitless.get(move) ?? 0) < FREE_TRIES ? [{ move, parent: pool.best.candidate }] : [];
  });
}

async function studyParents(search: Search, attempts: readonly Attempt[], { picks }: Memory): Promise<void> {
  const parents = [...new Set(attempts.flatMap(({ move, parent }) => (move.reflects ? [parent] : [])))];
  const spare = search.room() - search.validation.length - attempts.length * REFLECTION_COST;
  for (const parent of parents) picks.set(parent, (picks.get(parent) ?? 0) + 1);
  await together(parents.map((parent) => study(search, parent, picks.get(parent) ?? 1, spare / parents.length)));
}

async function propose(
  search: Search,
  attempts: readonly Attempt[],
  memory: Memory,
  round: number,
): Promise<(Child & Attempt)[]> {
  const proposals = await together(
    attempts.map(async ({ move, parent }, slot) => {
      const random = seeded(search.seed, "move", round, slot);
      const turn = move.reflects ? memory.turns++ : memory.turns;
      return {
        move,
        parent,
        proposal: await move.propose({ search, parent, lesson: lessonOf(search, parent, random), turn, random }),
      };
    }),
  );
  return proposals.flatMap(({ move, parent, proposal }, slot) => {
    if (proposal.kind === "failed") {
      memory.reflections.failures.push(proposal.cause);
      search.emit({ type: "proposal-failed", round, slot, move: move.name, cause: proposal.cause });
    }
    if (proposal.kind !== "child") return [];
    if (move.reflects) memory.reflections.usable++;
    const candidate = search.enlist(proposal.texts, {
      parent: parent.id,
      round,
      move: move.name,
      reason: proposal.reason,
    });
    return candidate ? [{ move, parent, candidate, screenOn: proposal.screenOn }] : [];
  });
}

function conclude(pool: Pool, { reflections: { usable, failures } }: Memory, reason: string): Searched {
  if (pool.best === pool.original && usable === 0 && failures.length > 0) {
    throw new SearchFailed(
      `Every proposal of the reflector failed (${failures.length} of ${failures.length}). The last: ${failures.at(-1)}`,
    );
  }
  return { winner: pool.best.candidate, reason };
}
