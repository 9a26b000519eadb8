import * as z from "zod";
import { asText, isObject, type Json, parseJson } from "../../base/json";
import type { Language } from "../../base/processes/interpreter";
import { baseUrlSchema } from "../../providers/endpoint/base-url";
import { describeExtras, SCORER_SECONDS } from "../../providers/evaluator/scorer";
import { type CheckKind, type Grade, type GradeContext, GradingError, quoted } from "../check";
import { meetsThreshold } from "../modifiers";

const OPTIONS = {
  timeoutSeconds: z.number().positive().max(86_400).optional().describe("For a check of your own. The default is 30."),
  config: z.json().optional().describe("For a check of your own: what it gets as context.config."),
};

const resultSchema = z
  .looseObject({ pass: z.boolean().optional(), score: z.number().optional() })
  .refine(({ pass, score }) => pass !== undefined || score !== undefined);

/** The `context` that a user's code receives: promptfoo's, with the expected answer added. */
function contextOf({ case: { values, expected }, options, prompt }: GradeContext): object {
  return {
    vars: values,
    expected: expected ?? null,
    prompt: prompt(),
    config: options.config ?? {},
    test: { vars: values },
  };
}

/**
 * Turns what a user's code returned into a grade. As in promptfoo, a number passes if it is over 0, or if it reaches
 * the threshold when there is one.
 */
function gradeOf(returned: Json, what: string, threshold: number | undefined): Grade {
  const value =
    typeof returned === "string"
      ? (parseJson(returned.replace(/^(?:True|False)$/, (word) => word.toLowerCase())) ?? returned)
      : returned;
  const { pass_, ...given } = isObject(value) ? value : { [typeof value === "boolean" ? "pass" : "score"]: value };
  const result = resultSchema.safeParse(pass_ === undefined ? given : { ...given, pass: pass_ }).data;
  if (!result)
    throw new GradingError(
      `The check gave no score: ${quoted(returned)}. Return true or false, a number, or { score, reason }.`,
    );
  const { pass: said, score = Number(said), ...extras } = result;
  const pass = said !== false && (threshold === undefined ? (said ?? score > 0) : meetsThreshold(score, threshold));
  return {
    score: threshold === undefined ? Math.max(0, Math.min(1, score)) : Number(pass),
    pass,
    feedback: describeExtras(extras) || `The check ${quoted(what)} gave ${asText(value)}.`,
  };
}

function customCheck(
  summary: string,
  permission: NonNullable<CheckKind["permission"]>,
  run: (
    value: string,
    given: { output: Json; context: object },
    seconds: number,
    context: GradeContext,
  ) => Promise<Json>,
): CheckKind {
  return {
    summary,
    readsThreshold: true,
    options: OPTIONS,
    permission,
    validateValue: (value) =>
      typeof value === "string" && value.trim() !== "" ? undefined : 'Give what it runs as its "value".',
    requirement: (value) => `pass ${quoted(value)}`,
    async grade(output, value, context) {
      const seconds = context.options.timeoutSeconds ?? SCORER_SECONDS;
      return gradeOf(
        await run(
          asText(value),
          { output: context.answer.value ?? output, context: contextOf(context) },
          seconds,
          context,
        ),
        asText(value),
        context.threshold,
      );
    },
  };
}

function inLanguage(language: Language, summary: string): CheckKind {
  return customCheck(
    summary,
    (_, folder) => ({ kind: "command", command: `the code of its ${language} checks`, folder }),
    (value, given, seconds, { scripts }) => scripts.call(language, value, given, seconds),
  );
}

export const javascript: CheckKind = inLanguage(
  "javascript",
  "Your JavaScript on `output` and `context`, or file://PATH of a JavaScript or TypeScript function.",
);
export const python: CheckKind = inLanguage(
  "python",
  "Your Python on `output` and `context`, or file://PATH of a function get_assert.",
);

export const command: CheckKind = customCheck(
  "Your command, which reads { output, context } as JSON and prints a score.",
  (command, folder) => ({ kind: "command", command, folder }),
  (command, given, seconds, { scripts }) => scripts.ask({ command, folder: scripts.folder }, given, seconds),
);

export const webhook: CheckKind = {
  ...customCheck(
    "Your HTTP endpoint, which is posted { output, context } and answers with a score.",
    (baseUrl) => ({ kind: "endpoint", baseUrl }),
    (url, given, seconds, { scripts }) => scripts.ask({ url }, given, seconds),
  ),
  validateValue: (value) =>
    baseUrlSchema.safeParse(value).success ? undefined : 'Give its URL as the "value", with no password or query.',
};
