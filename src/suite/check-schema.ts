import * as z from "zod";
import { suggest } from "../base/problem";
import { keys } from "../base/schema";
import { CHECK_KINDS } from "../checks/table";

const checkType = z.string().refine((type) => CHECK_KINDS.has(type), {
  error: ({ input }) => `Unknown check "${input}". ${suggest(String(input), [...CHECK_KINDS.keys()])}`,
});

const checkOptions = keys({
  type: checkType.describe('The kind of check. "not-" before it gives its opposite.'),
  name: z.string().min(1).optional().describe("What its score is shown as."),
  value: z
    .json()
    .optional()
    .describe("What it compares with, which may hold {{column}}. The default is the expected answer."),
  weight: z.number().min(0).optional().describe("Its share of a case's score. The default is 1."),
  threshold: z
    .number()
    .min(0)
    .optional()
    .describe("The least score that passes: it then scores 1 or 0. For levenshtein, the most edits."),
});
export type CheckSetting = z.infer<typeof checkOptions>;

/** A check is its type alone, or its options. */
export const checkSchema = z.union([checkType.transform((type): CheckSetting => ({ type })), checkOptions]);
