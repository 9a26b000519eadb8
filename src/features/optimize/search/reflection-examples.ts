import { type Random, shuffled } from "../../../base/random";
import type { Case, CaseOn, SearchCase } from "../../../cases/case";
import type { Candidate } from "../../../engine/evaluation/evaluator";
import type { Step } from "../../../runs/events";
import type { Search } from "./search";

/** A case, with how a candidate did on it. */
export interface ScoredExample<C extends Case = CaseOn<"train">> {
  case: C;
  output: string;
  score: number;
  feedback: string;
  trace?: readonly Step[];
}

/**
 * A parent's known results on the training cases, which the reflector learns from. Failures are worst first, and
 * otherwise the order is seeded.
 */
export interface ReflectionExamples {
  failures: ScoredExample[];
  successes: ScoredExample[];
}

export const TRAIN_BLOCK = 8;
const MOST_BLOCKS = 3;
const FAILURES_WANTED = 4;

/**
 * Runs a parent on more training cases, until enough of its failures are known to learn from. The number wanted grows
 * with `picks`, the times that the parent was picked, so that the reflector does not see the same failures every time.
 * `spare` is the evaluations that this may use.
 */
export async function collectFailures(search: Search, parent: Candidate, picks: number, spare: number): Promise<void> {
  for (let blocks = 0; blocks < MOST_BLOCKS && (blocks + 1) * TRAIN_BLOCK <= Math.max(spare, TRAIN_BLOCK); blocks++) {
    const failures = observations(search, parent, search.train).filter(({ score }) => score < search.ceiling);
    const unmet = search.train.filter((on) => !search.known(parent, on));
    if (failures.length >= FAILURES_WANTED + picks - 1 || unmet.length === 0) return;
    await search.evaluate(parent, unmet.slice(0, TRAIN_BLOCK));
  }
}

export function reflectionExamplesOf(search: Search, parent: Candidate, random: Random): ReflectionExamples {
  const seen = shuffled(observations(search, parent, search.train), random);
  return {
    failures: seen.filter(({ score }) => score < search.ceiling).sort((a, b) => a.score - b.score),
    successes: seen.filter(({ score }) => score === search.ceiling),
  };
}

/** A candidate's known scores on some cases. Makes no call. */
export function observations<C extends SearchCase>(
  search: Search,
  candidate: Candidate,
  cases: readonly C[],
): ScoredExample<C>[] {
  return cases.flatMap((on) => {
    const result = search.known(candidate, on);
    return result && result.score !== null
      ? [{ case: on, output: result.output ?? "", score: result.score, feedback: result.feedback, trace: result.trace }]
      : [];
  });
}
