import * as z from "zod";
import { suggest } from "../base/problem";
import { keys } from "../base/schema";
import { CHECK_KINDS } from "../checks/table";

const checkType = z.string().refine((type) => CHECK_KINDS.has(type), {
  error: ({ input }) => `Unknown check "${input}". ${suggest(String(input), [...CHECK_KINDS.keys()])}`,
});
const weight = z.number().min(0);
const label = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** Each is read by some kinds only. */
const optionKeys = {
  tolerance: z
    .union([weight, z.string().regex(/^\d*\.?\d+ ?%$/, "It must be a number, or a share such as 1%.")])
    .optional()
    .describe("For number: how far off it may be, such as 0.01 or 1%."),
  ordered: z.boolean().optional().describe("For fields, state and tool-calls: the items must be in order."),
  labels: z
    .array(label)
    .min(2)
    .optional()
    .describe("For choice: what can be picked. The default is the cases' answers."),
  costs: z
    .record(z.string(), z.record(z.string(), weight))
    .optional()
    .describe("For choice: what each mistake costs, as { RIGHT: { PICKED: cost } }. The default is 1."),
  against: z
    .string()
    .optional()
    .describe("For llm-pairwise: the column to compare with, in place of your own prompt's output."),
  votes: z.int().min(1).max(15).optional().describe("For a judge: how many times it is asked. The majority decides."),
  batch: z.int().min(2).max(50).optional().describe("For a judge: how many outputs may share one call."),
  timeoutSeconds: z.number().positive().max(86_400).optional().describe("For a check of your own. The default is 30."),
  config: z.json().optional().describe("For a check of your own: what it gets as context.config."),
};
export const OPTION_KEYS = Object.keys(optionKeys) as (keyof typeof optionKeys)[];

const checkOptions = keys({
  type: checkType.describe('The kind of check. "not-" before it gives its opposite.'),
  name: z.string().min(1).optional().describe("What its score is shown as."),
  value: z
    .json()
    .optional()
    .describe("What it compares with, which may hold {{column}}. The default is the expected answer."),
  weight: weight.optional().describe("Its share of a case's score. The default is 1, and 0 for a gate."),
  weightBy: z
    .record(z.string(), z.record(z.string(), weight))
    .optional()
    .describe("Its weight by a case's category, as { COLUMN: { VALUE: weight } }."),
  when: z
    .record(z.string(), z.union([label, z.array(label)]))
    .optional()
    .describe("Only for the cases with these values, as { COLUMN: VALUE }."),
  threshold: weight
    .optional()
    .describe(
      "The least score that passes: it then scores 1 or 0. For levenshtein, cost and latency, the most allowed.",
    ),
  gate: z.boolean().optional().describe("A case that fails this check scores 0."),
  ...optionKeys,
});
export type CheckSetting = z.infer<typeof checkOptions>;

/** A check is its type alone, or its options. */
export const checkSchema = z.union([checkType.transform((type): CheckSetting => ({ type })), checkOptions]);
