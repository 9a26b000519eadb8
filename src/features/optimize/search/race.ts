import { together } from "../../../base/concurrency";
import { sum } from "../../../base/lists";
import { differences, meanAndError } from "../../../base/statistics";
import { count } from "../../../base/text/wording";
import type { SearchCase } from "../../../cases/case";
import type { Candidate } from "../../../engine/evaluation/evaluator";
import type { Pool, PoolMember } from "./pool";
import type { Search } from "./search";

/** A new candidate, with the training cases that it was meant to fix and to keep. */
export interface Child {
  candidate: Candidate;
  screenOn: readonly SearchCase[];
}

/** A candidate being scored, with its lead over the pool's `bar`. */
type Racer = PoolMember & { lead: number };

const SMALLEST_BLOCK = 10;
/** One-sided α of 0.2: a candidate that is behind by this many standard errors is not worth more calls. */
export const BEHIND = 0.84;
const ROUNDING = 1e-9;
export const OUT_OF_BUDGET = "The budget ran out before it was fully scored";

export function drop(search: Search, pool: Pool, candidate: Candidate, why: string): void {
  search.emit({ type: "rated", candidate: candidate.id, dropped: why, best: pool.best.candidate.id });
}

/** The validation cases that every entrant of a race meets. */
export function firstBlock({ validation }: Search): readonly SearchCase[] {
  return validation.slice(0, Math.max(SMALLEST_BLOCK, Math.ceil(validation.length / 3)));
}

/**
 * The children that beat their parents on the cases that they were written for. These few calls save racing a child
 * that fixed nothing.
 */
export async function screen(search: Search, pool: Pool, children: readonly Child[]): Promise<Candidate[]> {
  const results = await together(children.map(({ candidate, screenOn }) => search.evaluate(candidate, screenOn)));
  return children.flatMap(({ candidate, screenOn }, at) => {
    const before = screenOn.map((on) => search.known(candidate.parent ?? search.original, on));
    if (screenOn.length === 0 || sum(differences(before, results[at] ?? [])) > 0) return [candidate];
    const why = `No better than its parent on the ${count(screenOn.length, "case")} that it was written for`;
    drop(search, pool, candidate, why);
    return [];
  });
}

/**
 * Scores candidates on growing blocks of the validation cases, paired against the leader, and drops each as soon as it
 * falls behind. Those that finish join the pool. Returns the candidates that brought the search nearer its goal.
 */
export async function race(
  search: Search,
  pool: Pool,
  entrants: readonly Candidate[],
  block = firstBlock(search).length,
): Promise<Candidate[]> {
  const total = search.validation.length;
  let racers: Racer[] = entrants.map((candidate) => ({ candidate, results: [], lead: 0 }));

  for (let done = 0; done < total && racers.length > 0; done += block) {
    const cases = search.validation.slice(0, done + block);
    const leadersFirst = racers.sort((a, b) => b.lead - a.lead).map(({ candidate }) => candidate);
    const starters = affordable(search, leadersFirst, cases);
    for (const candidate of leadersFirst)
      if (!starters.includes(candidate)) drop(search, pool, candidate, OUT_OF_BUDGET);
    const runners = await together(
      starters.map(async (candidate): Promise<Racer> => {
        const member = { candidate, results: await search.evaluate(candidate, cases) };
        return { ...member, lead: pool.gainOver(pool.bar, member) };
      }),
    );
    const eligible = pool.aim.seeks === "score" ? runners.filter((runner) => !tooManyErrors(runner, pool.best)) : [];
    const leader = eligible.reduce((ahead, runner) => (runner.lead > ahead.lead ? runner : ahead), {
      ...pool.bar,
      lead: 0,
    });
    racers = runners.filter((runner) => {
      const why =
        tooManyErrors(runner, pool.best) ?? (cases.length < total ? fellBehind(runner, leader, pool) : undefined);
      if (why) drop(search, pool, runner.candidate, why);
      return !why;
    });
  }

  return racers
    .sort((a, b) => a.candidate.id - b.candidate.id)
    .flatMap(({ candidate, results }) => {
      const raised = pool.add({ candidate, results });
      search.emit({ type: "rated", candidate: candidate.id, best: pool.best.candidate.id });
      return raised ? [candidate] : [];
    });
}

/**
 * The candidates, taken in order, that the budget can run on `cases` while still scoring the first of them on all
 * validation cases. `share` is the fraction of the remaining budget to use. Costs are counted as fractions too, since
 * candidates differ in price.
 */
export function affordable(
  search: Search,
  candidates: readonly Candidate[],
  cases: readonly SearchCase[],
  share = 1,
): Candidate[] {
  const chosen: Candidate[] = [];
  let left = share;
  for (const candidate of candidates) {
    const runs = (chosen.length === 0 ? search.validation : cases).filter((on) => !search.known(candidate, on)).length;
    const needs = runs === 0 ? 0 : runs / Math.max(0, search.evaluationsLeft(candidate));
    if (runs > 0 && needs > left + ROUNDING) continue;
    left -= needs;
    chosen.push(candidate);
  }
  return chosen;
}

/**
 * The reason to drop a candidate that causes many errors. An error is not a score, but such a prompt cannot be shipped.
 */
export function tooManyErrors({ results }: PoolMember, best: PoolMember): string | undefined {
  const errors = results.filter(({ error }, at) => error !== null && best.results[at]?.error === null);
  return errors.length > results.length / 4
    ? `It ended in errors on ${count(errors.length, "case")}: ${errors[0]?.error}`
    : undefined;
}

function fellBehind(runner: PoolMember, leader: PoolMember, pool: Pool): string | undefined {
  const { mean, error } = meanAndError(pool.leads(leader, runner));
  return mean + BEHIND * error < 0
    ? `Behind #${leader.candidate.id} after ${count(runner.results.length, "case")}`
    : undefined;
}
