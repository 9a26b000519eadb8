import type * as z from "zod";
import type { Language } from "../base/hosts/interpreter";
import { asText, type Json } from "../base/json";
import { shortened } from "../base/wording";
import type { Case, CheckOptions } from "../cases/case";
import type { Ask, Outcome } from "../models/answer";
import type { Scorer } from "../models/scorer";
import type { Reach } from "../models/source";
import { fill, type Placeholder, placeholdersIn } from "../prompts/template";
import type { Seat } from "./judges/batch";

/** A score from 0 to 1, and words that a reflector can act on. */
export interface Grade {
  score: number;
  feedback: string;
  /** Whether a test would be green. The default goes by the kind's `passMark`. */
  pass?: boolean;
}

/**
 * The keys that a check accepts in a suite besides the common ones, each `.optional().describe("…")`. The suite's
 * schema, completion, hover and the manual's reference are built from these. Give a default in `grade`, not with
 * `.default()`: all checks share one schema, so that would set the option on every check.
 */
export type OptionSchemas = Record<string, z.ZodOptional>;

/** A check's options, after the suite's schema has parsed them. */
export type OptionValues<Schemas> = CheckOptions & { [Key in keyof Schemas]?: z.output<Schemas[Key]> };

/** Runs the code of custom checks, outside Burnish's own process. */
export interface CustomCheckRunner {
  /** The suite's folder, which paths are relative to. */
  readonly folder: string;
  /** What the user's JavaScript or Python returns. `value` is the code, or a `file://` path. */
  call(language: Language, value: string, given: { output: string; context: object }, seconds: number): Promise<Json>;
  /** What the user's command prints, or their endpoint answers. */
  ask(scorer: Scorer, request: object, seconds: number): Promise<Json>;
}

/** What a check may use to grade an output, besides the output and the value. */
export interface GradeContext<Schemas = object> {
  case: Case;
  options: OptionValues<Schemas>;
  threshold?: number;
  /** The reply that is graded, with its cost and time. */
  answer: Outcome;
  /** What the model was sent, as one text. */
  prompt(): string;
  /** What the user's own prompt answers on this case. */
  original(): Promise<string>;
  /** This candidate's other answers on this case. */
  repeats(): Promise<string[]>;
  judge: Ask;
  /** Its place among the outputs that may share a call to the judge. */
  seat?: Seat;
  embedder: Ask;
  outside: CustomCheckRunner;
}

/** One kind of check. A new kind is a file in this folder and a line in `table.ts`. */
export interface CheckKind<Schemas = object> {
  /** What it scores, in one line. */
  summary: string;
  /** How many judge calls it takes to grade one output. */
  judgeCalls?: number;
  /** It takes one call to the embedder. */
  embeds?: boolean;
  /** It may ask for what the user's own prompt answers. */
  needsOriginal?: true;
  /** It takes `null` for no value, and never the expected answer. */
  valueIsOptional?: boolean;
  /** It gives `threshold` a meaning of its own. For any other kind, that is the least score that passes. */
  readsThreshold?: boolean;
  /** The least score that passes where no threshold is given. The default is 1. */
  passMark?: number;
  /** It is a gate unless the suite says otherwise. */
  gates?: boolean;
  options?: Schemas & OptionSchemas;
  /** The names of the `options`. `table.ts` fills these in. */
  takes?: readonly string[];
  /** Options that are worked out from the cases, where the suite does not give them. */
  inferOptions?(options: OptionValues<Schemas>, cases: readonly Case[]): OptionValues<Schemas>;
  /** What it would run or call. The value of such a kind is code or an address, so no case's value is filled into it. */
  reaches?(value: string, folder: string): Reach;
  /** What is wrong with a `value`, if anything. Asked before any call is made. */
  faultIn?(value: Json | undefined): string | undefined;
  /** An error message if the options name something that the cases lack. Called before any model call. */
  validateOptions?(options: OptionValues<Schemas>, columns: readonly string[]): string | undefined;
  /** An error message if the check cannot work with its `threshold` or the suite's `repeats`. Called before any model call. */
  validateSettings?(settings: { threshold: number | undefined; repeats: number }): string | undefined;
  /** Completes "The output must …", so that `not-` can say the opposite. */
  demand(value: Json, threshold?: number): string;
  /** `value` is the check's own, or else the case's expected answer. Throws `NoGrade` when it cannot tell. */
  grade(output: string, value: Json, context: GradeContext<Schemas>): Grade | Promise<Grade>;
}

/** A check as a suite sets it up, for all its cases. */
export interface SuiteCheck {
  name: string;
  kind: CheckKind;
  weight: number;
  value: Json | undefined;
  threshold?: number;
  /** A case that fails it scores 0, and meets no other check. */
  gate?: boolean;
  options?: CheckOptions;
  /** It stands for one of the suite's rules, which is its name. */
  isRule?: boolean;
  /** Its weight on a case, where that depends on the case. */
  weightOn?(on: Case): number | undefined;
  /** Limits it to some of the cases. */
  appliesTo?(on: Case): boolean;
}

/** Stands for the checks of one name that cases bring themselves. */
export interface CheckGroup {
  name: string;
  /** The most that any case needs. */
  kind: Pick<CheckKind, "judgeCalls" | "embeds">;
}

/** What a run shows a score for. */
export type Check = SuiteCheck | CheckGroup;

/** A check could not grade an output. That is an error on the case, never a 0 or a pass. */
export class NoGrade extends Error {}

/** What a check compares with on a case, or `undefined` where it does not apply. `{{column}}` in a value is filled in. */
export function valueFor(
  { kind, value, appliesTo }: Pick<SuiteCheck, "kind" | "value" | "appliesTo">,
  on: Case,
): Json | undefined {
  const { values, expected } = on;
  if (appliesTo?.(on) === false) return undefined;
  if (value === undefined || kind.reaches) return value ?? expected;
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

/** A list stands for several right answers. */
export function answersIn(value: Json): string[] {
  return Array.isArray(value) && value.length > 0 ? value.map(asText) : [asText(value)];
}
