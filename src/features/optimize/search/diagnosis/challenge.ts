import { sum } from "../../../../base/lists";
import { meanAndError } from "../../../../base/statistics";
import { count } from "../../../../base/text/wording";
import type { SearchCase } from "../../../../cases/case";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import type { Pool } from "../pool";
import { quotedCount } from "../quoted";
import { BEHIND, drop, OUT_OF_BUDGET, tooManyErrors } from "../race";
import type { Search } from "../search";
import { failuresOf } from "./evidence";

const BLOCK = 16;

/** Cases on which the best candidate did alike. Each of them stands for `weight` of its known cases. */
interface Stratum {
  cases: readonly SearchCase[];
  weight: number;
}

/**
 * Scores a candidate against the pool's best, and returns whether it took the lead. The best's failures come first,
 * since only those can show a gain. Its passes follow for as long as the losses on them leave some of that gain.
 */
export async function challenge(search: Search, pool: Pool, candidate: Candidate): Promise<boolean> {
  const best = pool.best.candidate;
  // A candidate that quotes training cases has their answers, so those cases show nothing of it.
  const isQuoting = quotedCount(candidate.texts, search.original.texts) > 0;
  const strata = strataOf(isQuoting ? { ...search, cases: search.validation } : search, best);
  const order = strata.flatMap(({ cases }) => cases);
  const refuse = (why: string): false => {
    drop(search, pool, candidate, why);
    return false;
  };
  if (search.evaluationsLeft(candidate) < order.length) return refuse(OUT_OF_BUDGET);

  const against = (cases: readonly SearchCase[]) => ({
    base: { candidate: best, results: cases.flatMap((on) => search.known(best, on) ?? []) },
    member: { candidate, results: cases.flatMap((on) => search.known(candidate, on) ?? []) },
  });
  const leadsOn = (cases: readonly SearchCase[]): number[] => {
    const { base, member } = against(cases.filter((on) => search.known(candidate, on)));
    return pool.leads(base, member);
  };

  let done = 0;
  for (const { cases } of strata) {
    for (let start = 0; start < cases.length; start += BLOCK) {
      const block = cases.slice(start, start + BLOCK);
      await search.evaluate(candidate, block);
      done += block.length;
      const { base, member } = against(order.slice(0, done));
      const errors = tooManyErrors(member, base);
      if (errors) return refuse(errors);
      if (done < order.length && hopeOf(strata, leadsOn) <= 0)
        return refuse(
          `No better than #${best.id} after ${count(done, "case")}, starting with those that #${best.id} fails`,
        );
    }
  }
  const leads = strata.flatMap(({ cases, weight }) => leadsOn(cases).map((lead) => lead * weight));
  const won = pool.add(against(search.validation).member, leads);
  search.emit({ type: "rated", candidate: candidate.id, best: pool.best.candidate.id });
  return won;
}

/** The evaluations that a challenge to this candidate can take. */
export function challengeCost(search: Search, best: Candidate): number {
  return sum(strataOf(search, best).map(({ cases }) => cases.length));
}

/** All of a candidate's known failures, and then its other validation cases, which stand for all its known passes. */
function strataOf(search: Search, best: Candidate): Stratum[] {
  const failures = failuresOf(search, best).map((failure) => failure.case);
  const failed = new Set(failures.map(({ id }) => id));
  const passes = search.validation.filter(({ id }) => !failed.has(id));
  const known = search.cases.filter((on) => search.known(best, on)).length;
  return [
    { cases: failures, weight: 1 },
    { cases: passes, weight: (known - failures.length) / Math.max(1, passes.length) },
  ];
}

/** An optimistic estimate of the total lead, once every case has been scored. */
function hopeOf(strata: readonly Stratum[], leadsOn: (cases: readonly SearchCase[]) => number[]): number {
  const estimates = strata.map(({ cases, weight }) => {
    const leads = leadsOn(cases);
    if (leads.length === 0) return { lead: 0, variance: 0 };
    const { mean, error } = meanAndError(leads);
    const [size, unseen] = [cases.length * weight, 1 - leads.length / cases.length];
    return { lead: size * mean, variance: unseen === 0 ? 0 : (size * error) ** 2 * unseen };
  });
  return sum(estimates.map(({ lead }) => lead)) + BEHIND * Math.sqrt(sum(estimates.map(({ variance }) => variance)));
}
