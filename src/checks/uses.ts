import type { Json } from "../base/json";
import type { Case } from "../cases/case";
import { type Check, type CheckKind, valueFor } from "./check";
import { kindOf } from "./table";

/** One grading of one case's output. */
export interface Use {
  kind: CheckKind;
  value: Json;
  weight: number;
  threshold: number | undefined;
}

/** What a check comes to on a case: nothing where it does not apply, and for a group perhaps several. */
export function usesOf(check: Check, on: Case): Use[] {
  if ("value" in check) {
    const value = valueFor(check, on);
    return value === undefined ? [] : [{ kind: check.kind, value, weight: check.weight, threshold: check.threshold }];
  }
  return (on.grading?.checks ?? [])
    .filter(({ name }) => name === check.name)
    .map(({ type, value = null, weight = 1, threshold }) => ({ kind: kindOf(type), value, weight, threshold }));
}
