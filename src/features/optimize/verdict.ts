import type { CaseOn } from "../../cases/case";
import type { Candidate } from "../../engine/evaluation/evaluator";
import { type Finalist, testHeldOut } from "../../engine/evaluation/held-out";
import type { RunContext } from "../../jobs/job";
import type { Ended } from "../../runs/events";
import { BASELINE, referenceOf } from "../../runs/view";
import { sideEffectsOf } from "../../runs/view/regressions";
import { quotedCount } from "./search/quoted";

/** The user's text, on the baseline model if there is one, and the winner. */
export function finalistsOf(run: RunContext, original: Candidate, winner: Candidate): [Finalist, Finalist] {
  const { view, emit } = run.journal;
  const { baseline } = view.started;
  const own = (candidate: Candidate): Finalist => ({ candidate, evaluator: run.evaluator });
  if (!baseline) return [own(original), own(winner)];

  // A resumed run has added it already.
  const candidate = { id: referenceOf(view)?.id || view.candidates.size, texts: original.texts };
  const reason = `Your prompt on ${baseline.model}`;
  emit({ type: "candidate", ...candidate, parent: 0, round: 0, move: BASELINE, reason });
  emit({
    type: "rated",
    candidate: candidate.id,
    dropped: "It is only what the winner is held against",
    best: winner.id,
  });
  return [{ candidate, evaluator: run.evaluatorOn(1) }, own(winner)];
}

/** Tests the winner on held-out cases, and says all that a run's last line says of it. */
export async function verdictOn(
  run: RunContext,
  finalists: readonly [Finalist, Finalist],
  cases: readonly CaseOn<"test">[],
): Promise<Partial<Ended>> {
  const { baseline, retest, unbounded } = run.journal.view.started;
  const [{ candidate: original }, { candidate: winner }] = finalists;
  const tested = await testHeldOut(finalists, cases, { unbounded, look: retest?.look });
  run.finalScores([original.id, winner.id], cases);
  return {
    ...tested,
    ...(baseline && { noWorse: tested.test !== undefined && tested.test.interval[0] > -baseline.margin }),
    ...sideEffectsOf(run.journal.view),
    quoted: quotedCount(winner.texts, original.texts) || undefined,
  };
}
