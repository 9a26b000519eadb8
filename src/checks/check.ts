import type * as z from "zod";
import { asText, type Json } from "../base/json";
import type { Language } from "../base/processes/interpreter";
import { shortened } from "../base/text/wording";
import type { Case, CheckOptions } from "../cases/case";
import { fill, type Placeholder, placeholdersIn } from "../prompts/templates/template";
import type { Ask, ProgramOutput } from "../providers/answer";
import type { Scorer } from "../providers/evaluator/scorer";
import type { Permission } from "../providers/permission";
import type { BatchSlot } from "./judges/batch";

/** A check's result on one output: a score from 0 to 1, and feedback that the reflector can act on. */
export interface Grade {
  score: number;
  feedback: string;
  /** Whether the output passes. By default it does if the score reaches the check's `passMark`. */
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
  call(language: Language, value: string, given: { output: Json; context: object }, seconds: number): Promise<Json>;
  /** What the user's command prints, or their endpoint answers. */
  ask(scorer: Scorer, request: object, seconds: number): Promise<Json>;
}

/** What a check may use to grade an output, besides the output and the value. */
export interface GradeContext<Schemas = object> {
  case: Case;
  options: OptionValues<Schemas>;
  threshold?: number;
  /** The reply that is graded, with its cost and time. */
  answer: ProgramOutput;
  /** What the model was sent, as one text. */
  prompt(): string;
  /** The original prompt's output on this case. A check that calls this must set `needsOriginal`. */
  original(): Promise<string>;
  /** This candidate's outputs on the other repeats of this case. */
  repeats(): Promise<string[]>;
  judge: Ask;
  /** This output's slot in a batch of outputs that share one call to the judge. */
  batchSlot?: BatchSlot;
  embedder: Ask;
  scripts: CustomCheckRunner;
}

/** One type of check, such as `regex`. To add one, write a file under this folder and add a line to `table.ts`. */
export interface CheckKind<Schemas = object> {
  /** One sentence on what the check scores. Hover, completion and the manual's reference show it. */
  summary: string;
  /** How many judge calls it takes to grade one output. */
  judgeCalls?: number;
  /** Whether grading an output takes a call to the embedder. */
  embeds?: boolean;
  /** Set if `grade` calls `context.original()`, so that the plan counts those calls. */
  needsOriginal?: true;
  /** Set if the check needs no expected answer. `grade` then gets `null` when the suite gives no `value`. */
  valueIsOptional?: boolean;
  /** Set if `grade` interprets `threshold` itself. Otherwise `threshold` is the lowest score that passes. */
  readsThreshold?: boolean;
  /** The least score that passes where no threshold is given. The default is 1. */
  passMark?: number;
  /** Set if the check is a gate by default: a case that fails it scores 0. */
  isGate?: boolean;
  options?: Schemas & OptionSchemas;
  /** The names of the `options`. `table.ts` fills these in. */
  takes?: readonly string[];
  /** Options that are worked out from the cases, where the suite does not give them. */
  inferOptions?(options: OptionValues<Schemas>, cases: readonly Case[]): OptionValues<Schemas>;
  /**
   * The permission needed to run the user's code or call their endpoint. The value of such a check is code or an
   * address, so `{{column}}` in it is never filled.
   */
  permission?(value: string, folder: string): Permission;
  /** An error message if the check cannot use this `value`. Called before any model call. */
  validateValue?(value: Json | undefined): string | undefined;
  /** An error message if the options name something that the cases lack. Called before any model call. */
  validateOptions?(options: OptionValues<Schemas>, columns: readonly string[]): string | undefined;
  /** An error message if the check cannot work with its `threshold` or the suite's `repeats`. Called before any model call. */
  validateSettings?(settings: { threshold: number | undefined; repeats: number }): string | undefined;
  /** Completes "The output must …", so that `not-` can say the opposite. */
  requirement(value: Json, threshold?: number): string;
  /**
   * `value` is the one that the suite gives, or else the case's expected answer. Throws `GradingError` if the output
   * cannot be graded.
   */
  grade(output: string, value: Json, context: GradeContext<Schemas>): Grade | Promise<Grade>;
}

/** A check as a suite sets it up, for all its cases. */
export interface SuiteCheck {
  name: string;
  kind: CheckKind;
  weight: number;
  value: Json | undefined;
  threshold?: number;
  /** A case that fails a gate scores 0, and its other checks are skipped. */
  gate?: boolean;
  options?: CheckOptions;
  /** Set if the check grades one of the suite's `rules`. `name` is then the rule's text. */
  isRule?: boolean;
  /** The check's weight on a given case, from `weightBy`. */
  weightOn?(on: Case): number | undefined;
  /** Whether the check applies to a given case. By default it applies to all. */
  appliesTo?(on: Case): boolean;
}

/** All the per-case checks that share a name. A run shows them as one score. */
export interface CheckGroup {
  name: string;
  /** The most model calls that any one case needs for these checks. */
  kind: Pick<CheckKind, "judgeCalls" | "embeds">;
}

/** What a run shows a score for. */
export type Check = SuiteCheck | CheckGroup;

/** Thrown when a check cannot grade an output. The case then has an error, never a score of 0 or a pass. */
export class GradingError extends Error {}

/**
 * The value that a check compares with on a case, with each `{{column}}` filled in. `undefined` if the check does not
 * apply to the case.
 */
export function valueFor(
  { kind, value, appliesTo }: Pick<SuiteCheck, "kind" | "value" | "appliesTo">,
  on: Case,
): Json | undefined {
  const { values, expected } = on;
  if (appliesTo?.(on) === false) return undefined;
  if (value === undefined || kind.permission) return value ?? expected;
  if (expected === undefined && columnsIn(value).some(({ name }) => name === "expected")) return undefined;
  const known = expected === undefined ? values : { expected, ...values };
  const filled = (item: Json): Json => (typeof item === "string" ? fill(item, known) : item);
  return Array.isArray(value) ? value.map(filled) : filled(value);
}

/** The `{{column}}` placeholders in a value, which may be a text or a list of texts. */
export function columnsIn(value: Json | undefined): Placeholder[] {
  const texts = [value].flat().filter((item) => typeof item === "string");
  return texts.flatMap(placeholdersIn).filter(({ double }) => double);
}

/** The grade of a yes-or-no check. `requirement` completes "The output must …", and `detail` says what was wrong. */
export function passOrFail(passed: boolean, requirement: string, detail = ""): Grade {
  return passed
    ? { score: 1, feedback: `As required, the output does ${requirement}.` }
    : { score: 0, feedback: `The output must ${requirement}. ${detail}`.trimEnd() };
}

export function quoted(value: Json): string {
  return typeof value === "string" ? `"${shortened(value, 400)}"` : shortened(asText(value), 400);
}

/** The acceptable answers in a value: each item of a list, or else the value itself. */
export function answersIn(value: Json): string[] {
  return Array.isArray(value) && value.length > 0 ? value.map(asText) : [asText(value)];
}
