import { together } from "../../base/concurrency";
import { provenBy, scoresOf } from "../../base/statistics";
import type { CaseOn, SplitName } from "../../cases/case";
import type { HeldOut, Verdict } from "../../runs/events";
import { RunInterrupted } from "../../runs/interruption";
import { comparePairs } from "../../runs/view/paired";
import type { Candidate, Evaluator } from "./evaluator";
import type { Result } from "./result";

/** A prompt, and the evaluator that runs it on its model. */
export interface Finalist {
  candidate: Candidate;
  evaluator: Evaluator;
}

/** Each finalist's results, in the order of the cases. A prompt that is both finalists is run once. */
export function scoreFinalists(
  finalists: readonly Finalist[],
  cases: readonly CaseOn<SplitName>[],
): Promise<Result[][]> {
  const distinct = new Map(finalists.map((each) => [each.candidate.id, each]));
  return together([...distinct.values()].map(({ evaluator, candidate }) => evaluator.evaluate(candidate, cases)));
}

/** The only use of the test cases: the user's text and the winner, once each, compared case by case. */
export async function testHeldOut(
  [original, winner]: readonly [Finalist, Finalist],
  cases: readonly CaseOn<SplitName>[],
  { unbounded = false, look = 1 } = {},
): Promise<{ verdict: Verdict; test?: HeldOut; leftOut?: number }> {
  const unchanged = winner.candidate.id === original.candidate.id;
  if (cases.length === 0) return { verdict: unchanged ? "unchanged" : "unproven" };

  const [before = [], after = before] = await scoreFinalists([original, winner], cases);
  const pairs = cases.flatMap((on, at) => {
    const scores = scoresOf(before[at], after[at]);
    return scores ? [{ on, from: scores[0], to: scores[1], stratum: on.stratum }] : [];
  });
  if (pairs.length < cases.length / 2) {
    const cause = [...before, ...after].find(({ error }) => error !== null)?.error;
    throw new RunInterrupted(
      "errors",
      `Most of the ${cases[0]?.side === "test" ? "held-out " : ""}cases ended in errors, so there is no verdict. The first: ${cause}`,
    );
  }

  const test = comparePairs(pairs, unbounded, look);
  return unchanged
    ? { verdict: "unchanged", test: { ...test, interval: [0, 0] } }
    : { verdict: provenBy(test.interval), test, leftOut: cases.length - pairs.length || undefined };
}
