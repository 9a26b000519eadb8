import * as z from "zod";
import { keys } from "../../base/schema";
import { baseUrlSchema } from "../../providers/endpoint/base-url";
import { defineSection } from "../../suite/schema/section";

const text = z.string().min(1);

const evaluator = keys({
  command: text.optional().describe("Reads { candidate, example } as JSON on standard input, and prints { score }."),
  url: baseUrlSchema.optional().describe("Is posted { candidate, example }, and answers { score }."),
  timeoutSeconds: z.number().positive().max(86_400).default(30).describe("How long one call may take."),
  concurrency: z.int().positive().optional().describe("The most calls at once. The default for a command is 4."),
  unbounded: z.boolean().default(false).describe("Its scores may be any numbers, and higher is better."),
}).refine(({ command, url }) => (command === undefined) !== (url === undefined), 'Give either "command" or "url".');

export const evaluatorSection = defineSection({
  keys: {
    evaluator: evaluator
      .optional()
      .describe("A command or a URL that scores the text itself, in place of model and checks."),
  },
});
