import { type Random, shuffled } from "../base/random";
import type { CaseOn } from "../cases/case";
import type { Candidate } from "../evaluation/evaluator";
import type { Step } from "../runs/events";
import type { Search } from "./search";

/** A training case, with how a candidate did on it. */
export interface Observation {
  case: CaseOn<"train">;
  output: string;
  score: number;
  feedback: string;
  trace?: readonly Step[];
}

/** What is known of a parent on the training cases, each list in a seeded order. */
export interface Lesson {
  failures: Observation[];
  successes: Observation[];
}

export const STUDY_BLOCK = 8;
const STUDY_BLOCKS = 3;
const FAILURES_WANTED = 4;

/**
 * Runs a parent on training cases that it has not met, until enough of its failures are known to learn from.
 * `wanted` grows as a parent is picked again, so that it is not shown the same failures for ever.
 */
export async function study(search: Search, parent: Candidate, picks: number, spare: number): Promise<void> {
  for (let blocks = 0; blocks < STUDY_BLOCKS && (blocks + 1) * STUDY_BLOCK <= Math.max(spare, STUDY_BLOCK); blocks++) {
    const failures = observations(search, parent).filter(({ score }) => score < search.ceiling);
    const unmet = search.train.filter((on) => !search.known(parent, on));
    if (failures.length >= FAILURES_WANTED + picks - 1 || unmet.length === 0) return;
    await search.evaluate(parent, unmet.slice(0, STUDY_BLOCK));
  }
}

export function lessonOf(search: Search, parent: Candidate, random: Random): Lesson {
  const seen = shuffled(observations(search, parent), random);
  return {
    failures: seen.filter(({ score }) => score < search.ceiling).sort((a, b) => a.score - b.score),
    successes: seen.filter(({ score }) => score === search.ceiling),
  };
}

function observations(search: Search, candidate: Candidate): Observation[] {
  return search.train.flatMap((on) => {
    const result = search.known(candidate, on);
    return result && result.score !== null
      ? [{ case: on, output: result.output ?? "", score: result.score, feedback: result.feedback, trace: result.trace }]
      : [];
  });
}
