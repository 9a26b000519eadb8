import { type CaseResult, caseIdsOf, type RunView } from "./index";

/** Every case of an evaluation, scored or not. */
export function evaluatedCases(
  view: RunView,
): { id: number; input: string; expected: string | null; result: CaseResult | undefined }[] {
  return caseIdsOf(view.started).map((id) => {
    const { input = "", expected = null } = view.cases.get(id) ?? {};
    return { id, input, expected, result: view.candidates.get(0)?.results.get(id) };
  });
}
