import { together } from "../../../../base/concurrency";
import { groupBy } from "../../../../base/lists";
import { seeded } from "../../../../base/random";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { MoveStats } from "../move-stats";
import { canAddDescriptionExamples, descriptionExamples } from "../moves/description-examples";
import { canAddExamples, examples, formatAndExamples, swapExamples } from "../moves/few-shot";
import { format } from "../moves/format";
import { merge } from "../moves/merge";
import type { Move } from "../moves/move";
import { reflect, rewrite } from "../moves/reflect";
import { condense, isBloated } from "../moves/shorten";
import type { MoveAttempt } from "../proposer";
import { affordable, type Child, firstBlock, race, screen } from "../race";
import { collectFailures } from "../reflection-examples";
import type { RunRound } from "../rounds";
import { REFLECTION_COST, type Round, runRounds } from "../rounds";
import type { Search, SearchOutcome } from "../search";

/**
 * These moves seldom have a proposal, so they are tried every round, until `tries` of their children in a row gain
 * nothing.
 */
const OCCASIONAL = { moves: [format, merge, swapExamples], tries: 2 };
const PLACES = { fewest: 3, most: 8 };

/** Reflective evolution over a Pareto pool, with several moves a round, screening and racing. */
export function evolve(search: Search): Promise<SearchOutcome> {
  return runRounds(search, evolveRounds(search));
}

export function evolveRounds(search: Search): RunRound {
  const stats = new MoveStats();
  const picks = new Map<Candidate, number>();
  return async (round) => {
    const attempts = planRound(round, stats);
    await collectParentFailures(search, attempts, picks);
    const children = await proposeAll(round, attempts);
    const improvers = await race(search, round.pool, await screen(search, round.pool, children));

    for (const [move, made] of groupBy(attempts, ({ move }) => move)) {
      const own = children.filter((child) => child.move === move);
      // A reflection counts as a try even if it gave no child, since its call was paid for.
      const tries = move.reflects ? made.length : own.length;
      const wins = own.filter(({ candidate }) => improvers.includes(candidate)).length;
      for (let at = tries; at > 0; at--) stats.record(move, at <= wins);
    }
    return improvers;
  };
}

/**
 * Picks a round's moves and parents. Moves that need no model build on the best candidate, and reflections take parents
 * from the Pareto front. A larger budget gets more moves a round.
 */
function planRound({ search, pool, number }: Round, stats: MoveStats): MoveAttempt[] {
  const random = seeded(search.settings.seed, "parents", number);
  const best = pool.best.candidate;
  const places = Math.min(
    PLACES.most,
    Math.max(PLACES.fewest, Math.round(search.evaluationsLeft() / search.validation.length)),
  );
  // Two samples of examples can score ten points apart, so two of the regular moves add examples.
  const ofPrompts = canAddExamples(search) ? [examples, reflect, formatAndExamples, rewrite] : [reflect, rewrite];
  const regular = canAddDescriptionExamples(search) ? [descriptionExamples, ...ofPrompts] : ofPrompts;
  const occasional = [...OCCASIONAL.moves, ...(isBloated(search, best) ? [condense] : [])].filter(
    (move) => stats.triesSinceWin(move) < OCCASIONAL.tries,
  );
  let reflections = Math.max(
    1,
    Math.floor((search.evaluationsLeft() - search.validation.length) / (2 * REFLECTION_COST)),
  );
  return [
    ...stats
      .allocate(regular, places)
      .map((move) => ({ move, parent: move.reflects ? pool.pickParent(random) : best })),
    ...occasional.map((move) => ({ move, parent: best })),
  ].filter(({ move }) => !move.reflects || reflections-- > 0);
}

async function collectParentFailures(
  search: Search,
  attempts: readonly MoveAttempt[],
  picks: Map<Candidate, number>,
): Promise<void> {
  const reflective = attempts.filter(({ move }) => move.reflects);
  const parents = [...new Set(reflective.map(({ parent }) => parent))];
  const spare = search.evaluationsLeft() - 2 * search.validation.length - reflective.length * REFLECTION_COST;
  for (const parent of parents) picks.set(parent, (picks.get(parent) ?? 0) + 1);
  await together(
    parents.map((parent) => collectFailures(search, parent, picks.get(parent) ?? 1, spare / parents.length)),
  );
}

/**
 * While the reflector writes, the children that needed no call start their race, so that the task model is not idle.
 */
async function proposeAll(round: Round, attempts: readonly MoveAttempt[]): Promise<(Child & { move: Move })[]> {
  const { search, proposer, number } = round;
  const reflective = attempts.filter(({ move }) => move.reflects);
  const free = await proposer.propose(
    attempts.filter(({ move }) => !move.reflects),
    number,
  );
  const block = firstBlock(search);
  const forReflections = reflective.length * REFLECTION_COST + block.length;
  const unscreened = free.flatMap(({ candidate, screenOn }) => (screenOn.length === 0 ? [candidate] : []));
  const starters = affordable(search, unscreened, block, 1 - forReflections / Math.max(1, search.evaluationsLeft()));
  const reflecting = proposer.propose(reflective, number);
  await together<unknown>([reflecting, ...starters.map((candidate) => search.evaluate(candidate, block))]);
  // Reflections come first: if the budget cannot race every child, those that passed a screening are preferred.
  return [...(await reflecting), ...free];
}
