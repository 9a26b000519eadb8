import type { Candidate } from "../evaluation/evaluator";
import { textsOf } from "../prompts/part";
import type { Run } from "./job";

/** Records the user's own text as candidate 0. */
export function enlistOriginal({ suite, journal }: Run): Candidate {
  const original = { id: 0, texts: textsOf(suite.parts) };
  journal.emit({ type: "candidate", ...original, parent: null, round: 0, move: "original", reason: "Your prompt" });
  return original;
}
