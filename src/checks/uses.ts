import type { Json } from "../base/json";
import { sum } from "../base/lists";
import type { Case, CheckOptions } from "../cases/case";
import { type Check, type CheckKind, valueFor } from "./check";
import { kindOf } from "./table";

/** A check as it applies to one case, with its value and weight worked out. */
export interface AppliedCheck {
  kind: CheckKind;
  value: Json;
  weight: number;
  threshold: number | undefined;
  gate: boolean;
  options: CheckOptions;
}

/** How a check applies to a case. The list is empty if the check does not apply, and a group may give several items. */
export function usesOf(check: Check, on: Case): AppliedCheck[] {
  if ("value" in check) {
    const { kind, threshold, gate = false, options = {} } = check;
    const value = valueFor(check, on);
    return value === undefined
      ? []
      : [{ kind, value, weight: check.weightOn?.(on) ?? check.weight, threshold, gate, options }];
  }
  return (on.grading?.checks ?? [])
    .filter(({ name }) => name === check.name)
    .map(({ type, value = null, weight = 1, threshold, gate = false, options = {} }) => ({
      kind: kindOf(type),
      value,
      weight,
      threshold,
      gate,
      options,
    }));
}

export function canBeScored(on: Case, checks: readonly Check[]): boolean {
  return checks.some((check) => usesOf(check, on).some(({ weight, gate }) => weight > 0 || gate));
}

/** The most calls that grading one output takes, by role. */
export function callsOf(checks: readonly Check[]): { judge: number; embedder: number } {
  const votesOf = (check: Check): number => ("value" in check && check.options?.votes) || 1;
  return {
    judge: sum(checks.map((check) => (check.kind.judgeCalls ?? 0) * votesOf(check))),
    embedder: checks.filter(({ kind }) => kind.embeds).length,
  };
}
