import * as z from "zod";
import { keys } from "../base/schema";
import { modelSchema } from "../models/setting";
import { checkSchema } from "./check-schema";

const text = z.string().min(1);

const rows = z.union([text, z.array(z.record(z.string(), z.json())).min(1)]);
export type RowsSetting = z.infer<typeof rows>;

export const PRESETS = ["light", "medium", "heavy"] as const;
export type Preset = (typeof PRESETS)[number];

const cap = keys({
  calls: z.int().positive().optional(),
  usd: z.number().positive().optional(),
  minutes: z.number().positive().optional(),
}).refine((limits) => Object.keys(limits).length > 0, 'Give at least one of "calls", "usd" and "minutes".');

export const suiteSchema = keys({
  version: z
    .number()
    .refine((version) => version === 1, "This Burnish reads version 1. Update Burnish to use a newer suite.")
    .optional(),
  prompt: z.union([
    text,
    z.record(z.string(), text).refine((parts) => Object.keys(parts).length > 0, "Name at least one part."),
  ]),
  selections: z.record(z.string(), keys({ after: z.string(), before: z.string().optional() })).optional(),
  variables: z.array(text).optional(),
  data: z.union([...rows.options, keys({ train: rows, validation: rows, test: rows.optional() })]).optional(),
  input: text.optional(),
  expected: text.optional(),
  checks: z.array(checkSchema).min(1).optional(),
  model: modelSchema.optional(),
  reflector: modelSchema.optional(),
  judge: modelSchema.optional(),
  budget: z.union([z.string().pipe(z.enum(PRESETS)), cap]).default("light"),
  strategy: z.enum(["auto"]).default("auto"),
  maxExamples: z.int().min(0).default(16),
  concurrency: z.int().positive().default(16),
  seed: z.int().default(0),
});

export type SuiteSettings = z.infer<typeof suiteSchema>;
export type SuiteDraft = z.input<typeof suiteSchema>;
