import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { suiteSchema } from "./index";
import { sectionKeysThat } from "./sections";

/**
 * Digests of a suite must stay as they are for suites that a release ran. So their recipes name a fixed set of keys,
 * and any key beyond that set joins a digest by itself, once a suite sets it. Never add to the two lists below.
 */

/** In the order that the fingerprint's recipe has them. */
export const SEARCH_KEYS = [
  ...["strategy", "objective", "background", "target", "patience", "maxExamples", "maxPromptTokens"],
  ...["tokenPenalty", "parameters", "alternatives", "seed"],
] as const;

/** The keys that the recipes cover, directly or through the parts, cases, checks and models that they load. */
const COVERED_KEYS = [
  ...["prompt", "call", "schema", "selections", "keep", "template", "variables", "values", "repeats"],
  ...["tools", "maxTurns", "signature", "steps", "program", "trigger", "files", "vision"],
  ...["data", "feedback", "encoding", "sheet", "input", "expected", "expand"],
  ...["checks", "rules", "flavours", "robustness", "evaluator", "align"],
  ...["model", "reflector", "judge", "synthesizer", "embedder", "profiles"],
  ...SEARCH_KEYS,
];

/** Core keys that affect no score and no choice. */
const MAY_CHANGE = ["version", "budget", "maxErrors", "concurrency"];

/** The settings that no recipe covers, and that differ from their defaults. */
export function furtherSettings(
  settings: Record<string, unknown>,
  shape: z.ZodRawShape = suiteSchema.shape,
): [key: string, value: unknown][] {
  const known = new Set([...COVERED_KEYS, ...MAY_CHANGE, ...sectionKeysThat("mayChangeOnResume")]);
  return Object.entries(shape).flatMap(([key, schema]): [string, unknown][] =>
    known.has(key) || isDeepStrictEqual(settings[key], z.safeParse(schema, undefined).data)
      ? []
      : [[key, settings[key]]],
  );
}
