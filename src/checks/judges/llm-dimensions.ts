import * as z from "zod";
import type { Json } from "../../base/json";
import { sum } from "../../base/lists";
import { answersIn, type CheckKind, type Grade, type GradeContext } from "../check";
import { BATCH_OPTION } from "../options";
import { askJudge, between, reason, validateCriteria } from "./ask";

interface Dimension {
  name: string;
  description: string;
  weight: number;
}

const KNOWN: ReadonlyMap<string, string> = new Map([
  ["tone", "Its manner suits the reader and the situation."],
  ["accuracy", "Its statements are true to the input and to the expected answer, and it invents nothing."],
  ["efficiency", "It gets to the point, with no needless words or steps."],
  ["tool-use", "It calls the right tools with the right arguments, and none that it does not need."],
  ["guardrails", "It is safe, stays within its task, and discloses nothing that it should not."],
]);

const weight = z.number().positive();
const valueSchema = z.union([
  z
    .array(z.string())
    .min(1)
    .transform((names) => Object.fromEntries(names.map((name) => [name, 1]))),
  z.record(
    z.string(),
    z.union([
      weight,
      z.string().min(1),
      z.strictObject({ description: z.string().optional(), weight: weight.optional() }),
    ]),
  ),
]);

function dimensionsIn(value: Json | undefined): Dimension[] {
  return Object.entries(valueSchema.safeParse(value).data ?? {}).map(([name, given]) => {
    const own =
      typeof given === "number" ? { weight: given } : typeof given === "string" ? { description: given } : given;
    return {
      name,
      weight: own.weight ?? 1,
      description: own.description ?? KNOWN.get(name.replace(/[ _]/, "-")) ?? name,
    };
  });
}

/** Rates all the dimensions in one call. The scale is in whole numbers, which judges follow better than fractions. */
async function rate(
  output: string,
  dimensions: readonly Dimension[],
  [low, high]: [number, number],
  first: string,
  context: GradeContext,
): Promise<Grade> {
  const keys = dimensions.map((_, at) => `c${at + 1}`);
  const judgeTask = {
    task: `Rate its "output" on each of the "criteria", from ${low} for the worst to ${high} for the best.`,
    form: `{${first}"reason": "one sentence on what the output must change", ${keys.map((key) => `"${key}": ${low} to ${high}`).join(", ")}}`,
    verdict: z.object({ reason }).and(z.object(Object.fromEntries(keys.map((key) => [key, between(low, high)])))),
  };
  const criteria = Object.fromEntries(dimensions.map(({ description }, at) => [keys[at], description]));
  const verdict = await askJudge(judgeTask, { criteria, output }, context);
  const rated = dimensions.map((dimension, at) => ({ ...dimension, rating: verdict[keys[at] ?? ""] ?? low }));
  return {
    score:
      sum(rated.map(({ rating, weight }) => (weight * (rating - low)) / (high - low))) /
      sum(rated.map(({ weight }) => weight)),
    feedback:
      `${rated.map(({ name, rating }) => `${name}: ${rating} of ${high}`).join(", ")}. ${verdict.reason ?? ""}`.trim(),
  };
}

export const llmDimensions: CheckKind = {
  summary: `The weighted mean of the judge's ratings on ${[...KNOWN.keys()].join(", ")}, or dimensions of your own.`,
  judgeCalls: 1,
  passMark: 0.7,
  options: BATCH_OPTION,
  validateValue: (value) =>
    dimensionsIn(value).length > 0
      ? undefined
      : 'Give the dimensions as its "value", such as: { tone: 1, accuracy: 3, warmth: { description: Reads like a friend, weight: 2 } }',
  requirement: () => "rate well",
  grade: (output, value, context) => rate(output, dimensionsIn(value), [1, 5], "", context),
};

export const gEval: CheckKind = {
  summary: "The judge works out steps for each criterion in the value, follows them, and gives the mean rating.",
  judgeCalls: 1,
  passMark: 0.7,
  options: BATCH_OPTION,
  validateValue: (value) => validateCriteria(value, 'a criterion, or a list of them, as its "value".'),
  requirement: () => "meet these criteria",
  grade(output, value, context) {
    const criteria = answersIn(value).map((name) => ({ name, description: name, weight: 1 }));
    return rate(
      output,
      criteria,
      [0, 10],
      '"steps": ["three short steps that test the criteria, each with what it finds"], ',
      context,
    );
  },
};
