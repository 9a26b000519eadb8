import * as z from "zod";
import { suggest } from "../../base/problem";
import { keys } from "../../base/schema";
import type { CheckOptions } from "../../cases/case";
import type { OptionSchemas } from "../../checks/check";
import { scalarAsText } from "../../checks/options";
import { CHECK_KINDS } from "../../checks/table";

const checkType = z.string().refine((type) => CHECK_KINDS.has(type), {
  params: { allowed: [...CHECK_KINDS.keys()] },
  error: ({ input }) => `Unknown check "${input}". ${suggest(String(input), [...CHECK_KINDS.keys()])}`,
});
const weight = z.number().min(0);

/** A run's fingerprint digests each check with its keys in the schema's order, so released options keep this order. */
const RELEASED_ORDER = [
  "tolerance",
  "ordered",
  "labels",
  "costs",
  "against",
  "votes",
  "batch",
  "timeoutSeconds",
  "config",
];

const commonKeys = {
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
    .record(z.string(), z.union([scalarAsText, z.array(scalarAsText)]))
    .optional()
    .describe("Only for the cases with these values, as { COLUMN: VALUE }."),
  threshold: weight
    .optional()
    .describe(
      "The least score that passes: it then scores 1 or 0. For levenshtein, cost and latency, the most allowed.",
    ),
  gate: z.boolean().optional().describe("A case that fails this check scores 0."),
};

/** The options of all checks together. Any other option follows the released ones, by name. */
function collectOptions(): OptionSchemas {
  const schemas: OptionSchemas = {};
  for (const [type, { options }] of CHECK_KINDS) {
    for (const [name, schema] of Object.entries<z.ZodOptional>(options ?? {})) {
      if (!schema.description) throw new Error(`The option "${name}" of the check "${type}" needs a .describe().`);
      if (Object.hasOwn(commonKeys, name) || (schemas[name] ?? schema) !== schema)
        throw new Error(
          `The option "${name}" of the check "${type}" is taken. Rename it, or share the other's schema.`,
        );
      schemas[name] = schema;
    }
  }
  const order = [...RELEASED_ORDER, ...Object.keys(schemas).sort()];
  return Object.fromEntries(Object.entries(schemas).sort(([a], [b]) => order.indexOf(a) - order.indexOf(b)));
}

const optionKeys = collectOptions();
export const OPTION_KEYS: readonly string[] = Object.keys(optionKeys);

/** One item of a suite's `checks`. */
export type CheckSetting = z.infer<z.ZodObject<typeof commonKeys>> & CheckOptions;

/** A check is written as its type alone, or as a map of keys. */
export const checkSchema: z.ZodType<CheckSetting, string | z.input<z.ZodObject<typeof commonKeys>>> = z.union([
  checkType.transform((type): CheckSetting => ({ type })),
  keys({ ...commonKeys, ...optionKeys }),
]);
