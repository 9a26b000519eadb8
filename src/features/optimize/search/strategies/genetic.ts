import { together } from "../../../../base/concurrency";
import { mean } from "../../../../base/lists";
import { type Random, seeded, shuffled } from "../../../../base/random";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { similarity } from "../../../../prompts/write-back/words";
import { crossover, MUTATIONS, tuneParameters } from "../moves/mutations";
import type { MoveAttempt } from "../proposer";
import { drop, firstBlock, race } from "../race";
import { type Round, runRounds } from "../rounds";
import type { Search, SearchOutcome } from "../search";

interface Individual {
  candidate: Candidate;
  /** The candidate's mean lead over the original prompt, on the first block of the validation cases. */
  fitness: number;
}

const POPULATION = 6;
const ELITE = 2;
const CROSSOVER_SHARE = 0.3;
/** The fitness that a text loses for being identical to a survivor. A similar text loses a part of this. */
const DIVERSITY_PENALTY = 0.1;

/** A population that breeds by crossover and mutation. Each generation's fittest child is scored in full. */
export function genetic(search: Search): Promise<SearchOutcome> {
  let population: Individual[] | undefined;
  return runRounds(search, async (round) => {
    const { pool, proposer, number } = round;
    population ??= await rate(
      round,
      pool.members.map(({ candidate }) => candidate),
    );
    const random = seeded(search.settings.seed, "generation", number);
    const affordable = Math.floor(
      (search.evaluationsLeft() - search.validation.length) / (firstBlock(search).length + 2),
    );
    const attempts = breed(search, population, Math.max(1, Math.min(POPULATION - ELITE, affordable)), random);
    const children = await proposer.propose(attempts, number);
    const rated = await rate(
      round,
      children.map(({ candidate }) => candidate),
    );

    population = survivors([...population, ...rated]);
    const [fittest, ...others] = rated.sort((a, b) => b.fitness - a.fitness).map(({ candidate }) => candidate);
    for (const other of others) drop(search, pool, other, `Less fit than #${fittest?.id}, of the same generation`);
    return race(search, pool, fittest ? [fittest] : []);
  });
}

function breed(search: Search, population: readonly Individual[], count: number, random: Random): MoveAttempt[] {
  const tournament = (): Candidate => {
    const [winner] = shuffled(population, random)
      .slice(0, 2)
      .sort((a, b) => b.fitness - a.fitness);
    return winner?.candidate ?? search.original;
  };
  const mutations = shuffled(
    [...MUTATIONS, ...(search.settings.parameters ? [tuneParameters, tuneParameters] : [])],
    random,
  );
  return mutations.slice(0, count).map((mutation) => {
    const [parent, mate] = [tournament(), tournament()];
    return { move: parent !== mate && random() < CROSSOVER_SHARE ? crossover(mate) : mutation, parent };
  });
}

async function rate({ search, pool }: Round, candidates: readonly Candidate[]): Promise<Individual[]> {
  return together(
    candidates.map(async (candidate) => {
      const results = await search.evaluate(candidate, firstBlock(search));
      return { candidate, fitness: mean(pool.leads(pool.original, { candidate, results })) ?? -1 };
    }),
  );
}

/**
 * Picks the next population. The elite always stay. The other places are filled one by one, with a penalty for
 * similarity to those already picked.
 */
export function survivors(all: readonly Individual[]): Individual[] {
  const rest = all.toSorted((a, b) => b.fitness - a.fitness);
  const kept = rest.splice(0, ELITE);
  const wordsOf = ({ candidate }: Individual): string[] => Object.values(candidate.texts).join(" ").split(/\s+/);
  const merit = (each: Individual): number =>
    each.fitness - DIVERSITY_PENALTY * Math.max(...kept.map((other) => similarity(wordsOf(each), wordsOf(other))));
  while (kept.length < POPULATION && rest.length > 0)
    kept.push(...rest.sort((a, b) => merit(b) - merit(a)).splice(0, 1));
  return kept;
}
