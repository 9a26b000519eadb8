/** What a journal records, as both the task model's name and its provider's, when an evaluator takes that model's place. */
export const EVALUATOR = "evaluator";

/** Whether a model's or provider's name in a journal is an evaluator's, and so no language model's. */
export function isEvaluator(recordedName: string | undefined): boolean {
  return recordedName === EVALUATOR;
}
