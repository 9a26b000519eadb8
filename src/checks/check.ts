import { asText, type Json } from "../base/json";
import { shortened } from "../base/wording";
import type { Case } from "../cases/case";
import type { Ask } from "../models/answer";
import { fill, type Placeholder, placeholdersIn } from "../prompts/template";

/** A score from 0 to 1, and words that a reflector can act on. */
export interface Grade {
  score: number;
  feedback: string;
}

export interface GradeContext {
  case: Case;
  judge: Ask;
  threshold?: number;
}

/** One kind of check. A new kind is a file beside this one and a line in `table.ts`. */
export interface CheckKind {
  /** What it scores, in one line. */
  summary: string;
  /** How many judge calls it takes to grade one output. */
  judgeCalls?: number;
  /** It takes `null` for no value, and never the expected answer. */
  valueIsOptional?: boolean;
  /** It gives `threshold` a meaning of its own. For any other kind, that is the least score that passes. */
  readsThreshold?: boolean;
  /** What is wrong with a `value`, if anything. Asked before any call is made. */
  faultIn?(value: Json | undefined): string | undefined;
  /** Completes "The output must …", so that `not-` can say the opposite. */
  demand(value: Json, threshold?: number): string;
  /** `value` is the check's own, or else the case's expected answer. Throws `NoGrade` when it cannot tell. */
  grade(output: string, value: Json, context: GradeContext): Grade | Promise<Grade>;
}

/** A check as a suite sets it up, for all its cases. */
export interface SuiteCheck {
  name: string;
  kind: CheckKind;
  weight: number;
  value: Json | undefined;
  threshold?: number;
  /** Limits it to the cases whose answer it suits. */
  appliesTo?(expected: Json): boolean;
}

/** Stands for the checks of one name that cases bring themselves. */
export interface CheckGroup {
  name: string;
  /** The most that any case needs. */
  kind: Pick<CheckKind, "judgeCalls">;
}

/** What a run shows a score for. */
export type Check = SuiteCheck | CheckGroup;

/** A check could not grade an output. That is an error on the case, never a 0 or a pass. */
export class NoGrade extends Error {}

/** What a check compares with on a case, or `undefined` where it does not apply. `{{column}}` in a value is filled in. */
export function valueFor({ value, appliesTo }: SuiteCheck, { values, expected }: Case): Json | undefined {
  if (value === undefined) return expected !== undefined && appliesTo?.(expected) === false ? undefined : expected;
  if (expected === undefined && columnsIn(value).some(({ name }) => name === "expected")) return undefined;
  const known = expected === undefined ? values : { expected, ...values };
  const filled = (item: Json): Json => (typeof item === "string" ? fill(item, known) : item);
  return Array.isArray(value) ? value.map(filled) : filled(value);
}

/** Each `{{column}}` of a value, or of the texts that it lists. */
export function columnsIn(value: Json | undefined): Placeholder[] {
  const texts = [value].flat().filter((item) => typeof item === "string");
  return texts.flatMap(placeholdersIn).filter(({ double }) => double);
}

/** The grade of a check that an output either meets or does not. */
export function passOrFail(passed: boolean, demand: string, fault = ""): Grade {
  return passed
    ? { score: 1, feedback: `As required, the output does ${demand}.` }
    : { score: 0, feedback: `The output must ${demand}. ${fault}`.trimEnd() };
}

export function quoted(value: Json): string {
  return typeof value === "string" ? `"${shortened(value, 400)}"` : shortened(asText(value), 400);
}
