import * as z from "zod";
import { type JsonObject, objectsIn } from "../../base/json";
import { objectOf } from "../../base/object-schema";
import { Stopped } from "../../base/problem";
import { fenced } from "../../base/text/fenced";
import { excerptOf, shortened } from "../../base/text/wording";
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
  answer: z.string().trim().toLowerCase().pipe(z.enum(ANSWER_KINDS)),
  labels: texts,
  rules: texts,
  topics: texts,
});

export const PROFILE_TRIES = 2;

/** Cases can be drafted from a poor profile too, so only the kind of answer must be there. */
function profileIn(reply: string): TaskProfile | undefined {
  const profile = profileSchema.safeParse({ labels: [], rules: [], topics: [], ...objectsIn(reply).at(-1) }).data;
  if (!profile || (profile.answer === "label" && profile.labels.length > 1)) return profile;
  return { ...profile, answer: profile.answer === "label" ? "short" : profile.answer, labels: [] };
}

/** Asks a model for the task's profile. Its kind of answer decides how every case is scored, so it is never guessed. */
export async function inferTaskProfile(target: DraftingTarget, ask: Ask, seed: number): Promise<TaskProfile> {
  let said = "";
  for (let tried = 0; tried < PROFILE_TRIES; tried++) {
    const { text } = await ask({
      messages: [{ role: "user", content: fill(request, { task: formatTarget(target) }) }],
      format: { name: "plan", schema: FORMAT },
      parameters: tried === 0 ? { temperature: 0 } : undefined,
      sample: seed,
      isUsable: (reply) => profileIn(reply.text) !== undefined,
    });
    const profile = profileIn(text);
    if (profile) return profile;
    said = text;
  }
  throw new Stopped(
    `The model was asked twice what kind of reply the prompt wants, and did not say. It wrote: "${excerptOf(said, 120)}". Try again, or name a stronger one.`,
  );
}
