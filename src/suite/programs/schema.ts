import * as z from "zod";
import { keys } from "../../base/schema";
import { SIGNATURE_STYLES } from "../../programs/signatures";
import { modelSchema } from "../../providers/settings/schema";

/** The keys of a suite that make its program more than one call. */

const text = z.string().min(1);
const seconds = z.number().positive().max(86_400);
const few = z.int().positive().max(1000);

const tools = keys({
  file: text
    .optional()
    .describe("The file that defines the tools. Their descriptions are optimized, and written back to it."),
  mcp: text.optional().describe("The command of an MCP server that runs them."),
  run: z.boolean().default(true).describe("With false, the file's code is not run, and only the cases' mocks answer."),
  maxSteps: few.default(6).describe("The most replies of the model to one message. With 1, only its choice is scored."),
  textCalls: z.boolean().default(false).describe("A call that the model writes as JSON in its text is understood too."),
  setup: text.optional().describe("The function or tool that gets a case's values, before any other."),
  state: text.optional().describe("The export or tool that gives the final state, for the check state."),
  timeoutSeconds: seconds.default(30).describe("How long one tool may take."),
}).refine(({ file, mcp }) => (file ?? mcp) !== undefined, 'Give a "file", an "mcp" command, or both.');

const signature = keys({
  fields: text.describe('Inputs and typed outputs, such as "question, context -> answer: number".'),
  style: z.enum(SIGNATURE_STYLES).default("predict").describe("react needs tools."),
});

const step = keys({
  name: text.describe("One of the names under prompt."),
  model: modelSchema.optional().describe("The default is the suite's model."),
});

const program = keys({
  command: text.describe("Gets a case as JSON on standard input, and prints its output."),
  agent: z
    .boolean()
    .default(false)
    .describe("It is an agent that gets the input as text and calls its own model. Each run counts as one call."),
  calls: few.default(1).describe("How many model calls a case usually takes, for the plan."),
  maxCalls: few.default(20).describe("A case that takes more calls ends in an error."),
  timeoutSeconds: seconds.default(300).describe("How long one case may take."),
  concurrency: few.default(4).describe("How many copies run at once."),
  root: text.optional().describe("The folder that is copied. The default is the repository, or the suite's folder."),
  include: z.array(text).default([]).describe("Folders that git ignores, and that the copy needs."),
});

const trigger = keys({
  others: z
    .union([z.array(text), z.record(text, text)])
    .default([])
    .describe("The skills that it competes with: their SKILL.md files, or a map of name: description."),
});

export const programKeys = {
  tools: z
    .union([text.transform((file) => tools.parse({ file })), tools])
    .optional()
    .describe("The file with the model's tools, or { file, mcp, … }."),
  maxTurns: few
    .optional()
    .describe("The most messages of a simulated user, who follows a case's goal. The default is 4."),
  signature: z
    .union([text.transform((fields) => signature.parse({ fields })), signature])
    .optional()
    .describe('Typed inputs and outputs, such as "question -> answer: number", or { fields, style }.'),
  steps: z
    .array(z.union([text.transform((name) => step.parse({ name })), step]))
    .min(2)
    .optional()
    .describe("Runs the prompts in this order. Each one's output is a variable of the later ones."),
  program: program
    .optional()
    .describe("Your own program, run unchanged in a scratch copy with the candidate written in."),
  trigger: z
    .union([z.literal(true).transform(() => trigger.parse({})), trigger])
    .optional()
    .describe("The prompt is a skill's description, and a case says whether its input should pick the skill."),
  files: z
    .array(text)
    .optional()
    .describe("The columns whose values are paths of images or PDFs. A file:// value needs no entry."),
  vision: z.boolean().default(true).describe("With false, a PDF is sent as its text."),
};
