import * as z from "zod";
import { type JsonObject, objectsIn } from "../../base/json";
import { objectOf } from "../../base/object-schema";
import { fenced } from "../../base/text/fenced";
import { shortened } from "../../base/text/wording";
import { fill } from "../../prompts/templates/template";
import type { Ask } from "../../providers/answer";
import request from "./task-profile.md";

/** What cases are drafted for. */
export interface DraftingTarget {
  /** All the messages, with their variables unfilled. */
  prompt: string;
  /** What the prompt is for, in the user's words. */
  intent: string | undefined;
  /** The columns to write. */
  fields: readonly string[];
  /** Real cases, whose manner the drafts should have. */
  samples: readonly JsonObject[];
}

export const ANSWER_KINDS = ["label", "short", "json", "text"] as const;

/** What a model infers from a prompt: the kind of answer, its labels, its rules, and topics for cases. */
export interface TaskProfile {
  answer: (typeof ANSWER_KINDS)[number];
  labels: string[];
  rules: string[];
  topics: string[];
}

const SHOWN_CHARACTERS = 12_000;

export function formatTarget({ prompt, intent }: DraftingTarget): string {
  const purpose = intent === undefined ? "" : `\n\nWhat it is for, in its author's words: ${intent}`;
  return `The prompt:\n\n${fenced(shortened(prompt.trim(), SHOWN_CHARACTERS))}${purpose}`;
}

const textsUpTo = (maxItems: number): JsonObject => ({ type: "array", items: { type: "string" }, maxItems });
const FORMAT = objectOf({
  answer: { type: "string", enum: [...ANSWER_KINDS] },
  labels: textsUpTo(100),
  rules: textsUpTo(6),
  topics: textsUpTo(8),
});

const texts = z
  .array(z.unknown())
  .catch([])
  .transform((items) => [
    ...new Set(items.flatMap((item) => (typeof item === "string" && item.replace(/\s+/g, " ").trim()) || [])),
  ]);
const profileSchema = z.object({
  answer: z.enum(ANSWER_KINDS).catch("text"),
  labels: texts,
  rules: texts,
  topics: texts,
});

/**
 * Asks a model for the task's profile. Cases can be drafted from a poor profile too, so a field that cannot be read is
 * left empty.
 */
export async function inferTaskProfile(target: DraftingTarget, ask: Ask, sample: number): Promise<TaskProfile> {
  const { text } = await ask({
    messages: [{ role: "user", content: fill(request, { task: formatTarget(target) }) }],
    format: { name: "plan", schema: FORMAT },
    parameters: { temperature: 0 },
    sample,
  });
  const profile = profileSchema.parse({ answer: "", labels: [], rules: [], topics: [], ...objectsIn(text).at(-1) });
  return profile.answer === "label" && profile.labels.length > 1
    ? profile
    : { ...profile, answer: profile.answer === "label" ? "short" : profile.answer, labels: [] };
}
