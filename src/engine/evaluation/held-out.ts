import { together } from "../../base/concurrency";
import { provenBy, scoresOf } from "../../base/statistics";
import type { CaseOn } from "../../cases/case";
import type { HeldOut, Verdict } from "../../runs/events";
import { RunInterrupted } from "../../runs/interruption";
import { comparePairs } from "../../runs/view/paired";
import type { Candidate, Evaluator } from "./evaluator";

/** The only use of the test cases: the user's text and the winner, once each, compared case by case. */
export async function testHeldOut(
  evaluator: Evaluator,
  original: Candidate,
  winner: Candidate,
  cases: readonly CaseOn<"test">[],
  unbounded = false,
): Promise<{ verdict: Verdict; test?: HeldOut }> {
  const unchanged = winner.id === original.id;
  if (cases.length === 0) return { verdict: unchanged ? "unchanged" : "unproven" };

  const finalists = unchanged ? [original] : [original, winner];
  const [before = [], after = before] = await together(finalists.map((each) => evaluator.evaluate(each, cases)));
  const pairs = cases.flatMap((on, at) => {
    const scores = scoresOf(before[at], after[at]);
    return scores ? [{ on, from: scores[0], to: scores[1] }] : [];
  });
  if (pairs.length < cases.length / 2) {
    const cause = [...before, ...after].find(({ error }) => error !== null)?.error;
    throw new RunInterrupted(
      "errors",
      `Most of the held-out cases ended in errors, so there is no verdict. The first: ${cause}`,
    );
  }

  const test = comparePairs(pairs, unbounded);
  return unchanged
    ? { verdict: "unchanged", test: { ...test, interval: [0, 0] } }
    : { verdict: provenBy(test.interval), test };
}
