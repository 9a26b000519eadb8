import { sum } from "../base/lists";
import { together } from "../base/together";
import { count } from "../base/wording";
import type { SearchCase } from "../cases/case";
import type { Candidate } from "../evaluation/evaluator";
import { differences, meanAndError } from "../evaluation/statistics";
import type { Member, Pool } from "./pool";
import type { Search } from "./search";

/** A new candidate, with the training cases that it was meant to fix and to keep. */
export interface Child {
  candidate: Candidate;
  parent: Candidate;
  screenOn: readonly SearchCase[];
}

/** A candidate in the race, and how far it is ahead of the best so far. */
type Racer = Member & { lead: number };

const SMALLEST_BLOCK = 10;
/** One-sided α of 0.2: a candidate that is behind by this many standard errors is not worth more calls. */
const BEHIND = 0.84;

function drop(search: Search, pool: Pool, candidate: Candidate, why: string): void {
  search.emit({ type: "rated", candidate: candidate.id, dropped: why, best: pool.best.candidate.id });
}

/** The children that beat their parents on the cases that they were written for. A few calls spare a whole race. */
export async function screen(search: Search, pool: Pool, children: readonly Child[]): Promise<Candidate[]> {
  const results = await together(children.map(({ candidate, screenOn }) => search.evaluate(candidate, screenOn)));
  return children.flatMap(({ candidate, parent, screenOn }, at) => {
    const before = screenOn.map((on) => search.known(parent, on));
    if (screenOn.length === 0 || sum(differences(before, results[at] ?? [])) > 0) return [candidate];
    drop(
      search,
      pool,
      candidate,
      `No better than its parent on the ${count(screenOn.length, "case")} that it was written for`,
    );
    return [];
  });
}

/**
 * Scores candidates on growing blocks of the validation cases, paired against the leader, and drops each as soon
 * as it falls behind. Those that finish join the pool. Returns the ones that raised the best score.
 */
export async function race(search: Search, pool: Pool, entrants: readonly Candidate[]): Promise<Candidate[]> {
  const total = search.validation.length;
  const block = Math.max(SMALLEST_BLOCK, Math.ceil(total / 3));
  let racers: Racer[] = entrants.map((candidate) => ({ candidate, results: [], lead: 0 }));

  for (let done = 0; done < total && racers.length > 0; done += block) {
    const reach = Math.min(total, done + block);
    // Whatever else happens, the budget must be able to carry one of them to the end.
    const affordable = Math.max(0, Math.floor((search.room() - (total - reach)) / (reach - done)));
    racers.sort((a, b) => b.lead - a.lead);
    for (const { candidate } of racers.splice(affordable))
      drop(search, pool, candidate, "The budget had no room to finish scoring it");

    const results = await together(
      racers.map(({ candidate }) => search.evaluate(candidate, search.validation.slice(0, reach))),
    );
    const runners: Racer[] = racers.map(({ candidate }, at) => {
      const own = results[at] ?? [];
      return { candidate, results: own, lead: sum(differences(pool.best.results, own)) };
    });
    const sound = runners.filter((runner) => !tooManyErrors(runner, pool));
    const leader = sound.reduce((ahead, runner) => (runner.lead > ahead.lead ? runner : ahead), {
      ...pool.best,
      lead: 0,
    });
    racers = runners.filter((runner) => {
      const why = tooManyErrors(runner, pool) ?? (reach < total ? fellBehind(runner, leader) : undefined);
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

/** Errors are not scores, but a text that causes them cannot be shipped either. */
function tooManyErrors({ results }: Member, pool: Pool): string | undefined {
  const errors = results.filter(({ error }, at) => error !== null && pool.best.results[at]?.error === null);
  return errors.length > results.length / 4
    ? `It ended in errors on ${count(errors.length, "case")}: ${errors[0]?.error}`
    : undefined;
}

function fellBehind({ results }: Member, leader: Member): string | undefined {
  const { mean, error } = meanAndError(differences(leader.results, results));
  return mean + BEHIND * error < 0
    ? `Behind #${leader.candidate.id} after ${count(results.length, "case")}`
    : undefined;
}
