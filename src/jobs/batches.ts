import type { Case, CaseOn } from "../cases/case";

const BATCH_CASES = 32;

/** A job that does not search has no split, and the journal lists all of its cases under `validation`. */
export function asValidation(on: Case): CaseOn<"validation"> {
  return { ...on, side: "validation" };
}

/** Cuts cases into batches. If every candidate finishes a batch before any starts the next, a stopped run still compares like with like. */
export function batchesOf<C>(cases: readonly C[]): C[][] {
  return Array.from({ length: Math.ceil(cases.length / BATCH_CASES) }, (_, at) =>
    cases.slice(at * BATCH_CASES, (at + 1) * BATCH_CASES),
  );
}
