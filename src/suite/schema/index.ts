import * as z from "zod";
import { keys } from "../../base/schema";
import { ENGINES } from "../../prompts/slot";
import { FORMATTERS } from "../../prompts/templates/formatters";
import { modelSchema, profilesSchema } from "../../providers/settings/schema";
import { programKeys } from "../programs/schema";
import { checkSchema } from "./checks";
import { sectionKeys } from "./sections";

const text = z.string().min(1);
const times = z.int().positive().max(100);

const rows = z.union([text, z.array(z.record(z.string(), z.json())).min(1)]);
export type RowsSetting = z.infer<typeof rows>;

export const BUDGET_PRESETS = ["light", "medium", "heavy"] as const;
export type BudgetPreset = (typeof BUDGET_PRESETS)[number];

const cap = keys({
  calls: z.int().positive().optional().describe("The most answered requests, of every role. Cache hits are free."),
  usd: z.number().positive().optional().describe("The most dollars. Each model needs a known price."),
  minutes: z.number().positive().optional().describe("The most minutes."),
}).refine((limits) => Object.keys(limits).length > 0, 'Give at least one of "calls", "usd" and "minutes".');

const splits = keys({
  train: rows.describe("The training cases, which the search learns from."),
  validation: rows.describe("The validation cases, which pick the winner."),
  test: rows
    .optional()
    .describe("The test cases, which are held out for the verdict. Without them, nothing can be proven."),
});

const anchor = keys({
  after: z.string().describe("The prompt starts right after this text, which occurs once in the file."),
  before: z.string().optional().describe("It ends where this text next occurs, or else with its string or its file."),
  verbatim: z
    .boolean()
    .optional()
    .describe("It is the file's text as it stands, even in source code. For an evaluator."),
});

const rules = z.array(text);
const flavours = z.record(
  z.string().regex(/^\p{L}[\p{L}\p{N}_]*$/u, "A level is a variable of the prompt, so name it in one word."),
  z
    .record(text, z.union([rules, z.null().transform((): string[] => [])]))
    .refine((named) => Object.keys(named).length > 0, "Name at least one flavour."),
);

/** The keys of a suite file. A feature adds its own in a section: see `sections.ts`. */
export const suiteSchema = keys({
  version: z
    .number()
    .refine((version) => version === 1, "This Burnish reads version 1. Update Burnish to use a newer suite.")
    .optional()
    .describe("The format of this file: 1."),
  prompt: z
    .union([
      text,
      z.record(z.string(), text).refine((parts) => Object.keys(parts).length > 0, "Name at least one part."),
    ])
    .describe("A file, or file#name. A map of name: place optimizes several parts together, such as system and user."),
  call: text
    .optional()
    .describe(
      "file#function in which your application sends the prompt. The request is read from there, with every message in its role.",
    ),
  schema: z
    .union([text, z.record(z.string(), z.json())])
    .optional()
    .describe(
      "The response format: file#Name of a zod, Pydantic or JSON Schema, whose descriptions are optimized too.",
    ),
  ...programKeys,
  selections: z
    .record(z.string(), anchor)
    .optional()
    .describe("Finds each selected prompt again by the text around it."),
  keep: z.array(text).optional().describe("Passages of the prompt that no candidate may change."),
  template: z
    .enum(["plain", ...FORMATTERS, ...ENGINES])
    .optional()
    .describe("How your application fills the prompt, where its code does not show that. It decides what is escaped."),
  variables: z
    .union([z.array(text), z.record(z.string(), text)])
    .optional()
    .describe(
      "The names that are variables, when other braces are text. Or a map from an expression to its column or dotted path.",
    ),
  values: z.record(z.string(), z.json()).optional().describe("Values that are the same for every case."),
  data: z
    .union([...rows.options, splits])
    .optional()
    .describe(
      "The cases: a list, or a file of rows, recorded calls or traces, which is split in thirds. Or { train, validation, test }.",
    ),
  rules: rules.optional().describe("Rules that every reply must follow. The judge grades each rule."),
  flavours: flavours
    .optional()
    .describe("Further rules by a case's flavour, as { LEVEL: { FLAVOUR: [rules] } }. Each level is a column."),
  encoding: text.optional().describe("The data file's encoding, such as windows-1251, where it cannot be detected."),
  sheet: text.optional().describe("The workbook's sheet that has the cases."),
  input: text
    .optional()
    .describe('The column, or dotted path, that is sent as the user\'s message. The default is "input".'),
  expected: text.optional().describe('The column, or dotted path, with the right answer. The default is "expected".'),
  group: z
    .union([text, z.literal(false)])
    .optional()
    .describe(
      "The column, or dotted path, that related cases share. They stay on one side, and count as one piece of evidence. Without it, groups are found from ids, histories and wording. false finds none.",
    ),
  balanced: z
    .boolean()
    .default(false)
    .describe("Every label counts the same in the score, however few cases have it. For very unequal labels."),
  expand: z.boolean().default(true).describe("A list in a variable makes a case of each value."),
  checks: z
    .array(checkSchema)
    .min(1)
    .optional()
    .describe("How an output is scored. The default is equals for a text answer, and fields for an object."),
  model: modelSchema.optional().describe("The model that runs the prompt in production."),
  reflector: modelSchema.optional().describe("The model that proposes changes. The default is the same model."),
  judge: modelSchema.optional().describe("The model that grades rubrics. The default is the same model."),
  synthesizer: modelSchema.optional().describe("The model that drafts cases. The default is the same model."),
  embedder: modelSchema.optional().describe("The embedding model of the check similar."),
  profiles: profilesSchema.optional().describe("Models by a name of your own, for any role to use."),
  budget: z
    .union([z.string().pipe(z.enum(BUDGET_PRESETS)), cap])
    .default("light")
    .describe("light, medium or heavy, or any of { calls, usd, minutes }. A cap is never passed."),
  repeats: z
    .union([
      times.transform((count) => ({ count, by: "mean" as const })),
      keys({
        count: times.describe("How many times each case is run."),
        by: z.enum(["mean", "majority"]).default("mean").describe("The mean score, or the score that most runs reach."),
      }),
    ])
    .prefault(1)
    .describe("How many times each case is run, or { count, by }. For a model whose answers vary."),
  maxErrors: z
    .number()
    .min(0)
    .max(1)
    .default(0.5)
    .describe("The run stops when more than this share of your prompt's cases end in errors, from 0 to 1."),
  concurrency: z.int().positive().default(16).describe("How many calls are made at once."),
  ...sectionKeys,
});

export type SuiteSettings = z.infer<typeof suiteSchema>;
export type SuiteDraft = z.input<typeof suiteSchema>;
