import { meanScore } from "../base/statistics";
import type { Case } from "../cases/case";
import type { Candidate } from "../engine/evaluation/evaluator";
import { textsOf } from "../prompts/part";
import type { Ended } from "../runs/events";
import { asValidation } from "./batches";
import type { RunContext } from "./job";
import { provenanceOf } from "./provenance";

/** Records the user's own text as candidate 0. */
export function addOriginal({ suite, journal }: RunContext): Candidate {
  const original = { id: 0, texts: textsOf(suite.parts) };
  journal.emit({ type: "candidate", ...original, parent: null, round: 0, move: "original", reason: "Your prompt" });
  return original;
}

/** Scores the user's own text on some cases. Returns the mean score, or a failure if no case got a score. */
export async function scoreOriginal(run: RunContext, cases: readonly Case[]): Promise<Partial<Ended>> {
  const original = addOriginal(run);
  const results = await run.evaluator.evaluate(original, cases.map(asValidation));
  run.journal.emit({ type: "rated", candidate: original.id, best: original.id });
  run.finalScores([original.id], cases);
  const score = meanScore(results);
  const failed = results.filter(({ error }) => error !== null).length;
  const errors = failed > 0 ? { before: failed, after: failed } : undefined;
  if (failed < results.length) return { score, errors, ...provenanceOf(cases) };
  return {
    score,
    status: "failed",
    cause: { by: "provider", message: `Every case ended in an error. The first: ${results[0]?.error}` },
  };
}
