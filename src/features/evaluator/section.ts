import * as z from "zod";
import { keys } from "../../base/schema";
import { baseUrlSchema } from "../../providers/endpoint/base-url";
import { defineSection } from "../../suite/schema/section";

const text = z.string().min(1);

const evaluator = keys({
  command: text
    .optional()
    .describe(
      "Runs pytest or Vitest, whose tests are then the cases. Any other reads { candidate, example } as JSON on standard input, and prints { score }.",
    ),
  url: baseUrlSchema.optional().describe("Is posted { candidate, example }, and answers { score }."),
  timeoutSeconds: z
    .number()
    .positive()
    .max(86_400)
    .optional()
    .describe("How long one call may take. The default is 30, or 600 for a run of all tests."),
  concurrency: z
    .int()
    .positive()
    .optional()
    .describe("The most calls at once. The default for a command is 4, or 1 for tests."),
  junit: z
    .union([text, z.literal(false)])
    .optional()
    .describe(
      "The JUnit report that any other test command writes. With false, pytest or Vitest prints a score itself.",
    ),
  root: text
    .optional()
    .describe("For tests: the folder that is copied. The default is the repository, or the suite's folder."),
  include: z.array(text).optional().describe("For tests: folders that git ignores, and that the copy needs."),
  unbounded: z.boolean().default(false).describe("Its scores may be any numbers, and higher is better."),
})
  .refine(({ command, url }) => (command === undefined) !== (url === undefined), 'Give either "command" or "url".')
  .refine(({ command, junit }) => command !== undefined || !junit, '"junit" is the report of a "command". Give one.');

export const evaluatorSection = defineSection({
  keys: {
    evaluator: evaluator
      .optional()
      .describe("A command or a URL that scores the text itself, in place of model and checks."),
  },
});
