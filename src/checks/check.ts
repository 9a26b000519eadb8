import { asText, type Json } from "../base/json";
import { shortened } from "../base/wording";
import type { Case } from "../cases/case";
import type { Ask } from "../models/answer";
import { fill, placeholdersIn } from "../prompts/template";

/** A score from 0 to 1, and words that a reflector can act on. */
export interface Grade {
  score: number;
  feedback: string;
}

/** One kind of check. A new kind is a file beside this one and a line in `table.ts`. */
export interface CheckKind {
  /** How many judge calls it takes to grade one output. */
  judgeCalls?: number;
  /** What is wrong with a `value`, if anything. Asked before any call is made. */
  faultIn?(value: Json | undefined): string | undefined;
  /** `value` is the check's own, or else the case's expected answer. Throws `NoGrade` when it cannot tell. */
  grade(output: string, value: Json, context: { case: Case; judge: Ask }): Grade | Promise<Grade>;
}

/** A check as a suite sets it up. */
export interface Check {
  name: string;
  kind: CheckKind;
  weight: number;
  value: Json | undefined;
  /** Limits it to the cases whose answer it suits. */
  appliesTo?(expected: Json): boolean;
}

/** A check could not grade an output. That is an error on the case, never a 0 or a pass. */
export class NoGrade extends Error {}

/** What a check compares with on a case, or `undefined` where it does not apply. `{{column}}` in a value is filled in. */
export function valueFor({ value, appliesTo }: Check, { values, expected }: Case): Json | undefined {
  if (value === undefined) return expected !== undefined && appliesTo?.(expected) === false ? undefined : expected;
  if (typeof value !== "string") return value;
  if (expected !== undefined) return fill(value, { expected, ...values });
  return placeholdersIn(value).some(({ name, double }) => double && name === "expected")
    ? undefined
    : fill(value, values);
}

export function quoted(value: Json): string {
  return typeof value === "string" ? `"${shortened(value, 400)}"` : shortened(asText(value), 400);
}
