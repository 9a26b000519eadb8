import * as z from "zod";
import { objectsIn } from "../../base/json";
import { objectOf } from "../../base/object-schema";
import { fenced } from "../../base/text/fenced";
import { withoutKeys } from "../../base/text/secret-keys";
import { between, noVerdict } from "../../checks/judges/ask";
import type { Slot } from "../../prompts/slot";
import { fill } from "../../prompts/templates/template";
import type { Ask } from "../../providers/answer";
import { type Finding, toFileFinding } from "./finding";
import request from "./review.md";

const ASPECTS = ["clarity", "completeness", "edge_cases", "consistency", "actionability", "verifiability"] as const;
const MOST_FINDINGS = 6;

/**
 * A finding from the model's review. It refers to its line by the line's text, so it survives edits elsewhere, and
 * disappears when that line changes.
 */
export interface Remark {
  aspect: string;
  message: string;
  /** `undefined` for the prompt as a whole. */
  line: string | undefined;
  replacement: string;
}

export interface Review {
  /** From 1 to 5. */
  scores: Record<string, number>;
  remarks: Remark[];
}

const text = { type: "string" };
const FORMAT = objectOf({
  findings: {
    type: "array",
    maxItems: MOST_FINDINGS,
    items: objectOf({
      line: { type: "integer" },
      aspect: { ...text, enum: [...ASPECTS] },
      message: text,
      replacement: text,
    }),
  },
  scores: objectOf(Object.fromEntries(ASPECTS.map((aspect) => [aspect, { type: "integer", enum: [1, 2, 3, 4, 5] }]))),
});
const findingSchema = z.object({
  line: z.coerce.number().catch(0),
  aspect: z.enum(ASPECTS).catch("clarity"),
  message: z.string().trim().min(1),
  replacement: z.string().catch(""),
});
const replySchema = z.object({
  findings: z.array(z.unknown()).default([]),
  scores: z.object(Object.fromEntries(ASPECTS.map((aspect) => [aspect, between(1, 5)]))),
});

const replyIn = (text: string): z.infer<typeof replySchema> | undefined =>
  objectsIn(text)
    .map((each) => replySchema.safeParse(each).data)
    .findLast(Boolean);

/**
 * Has a model review all of a prompt's messages in one call. Secret keys are redacted first. Throws `GradingError` if
 * the reply has no scores.
 */
export async function reviewOf(texts: readonly string[], ask: Ask): Promise<Review> {
  const whole = texts.map((each) => each.trimEnd()).join("\n\n");
  const [lines, shown] = [whole.split("\n"), withoutKeys(whole).split("\n")];
  const prompt = fenced(shown.map((line, at) => `${at + 1}: ${line}`).join("\n"));
  const answer = await ask({
    messages: [{ role: "user", content: fill(request, { prompt, most: MOST_FINDINGS }) }],
    format: { name: "review", schema: FORMAT },
    isUsable: ({ text }) => replyIn(text) !== undefined,
  });
  const reply = replyIn(answer.text);
  if (!reply) throw noVerdict(answer);
  const remarks = reply.findings
    .flatMap((each) => findingSchema.safeParse(each).data ?? [])
    .map(({ line, aspect, message, replacement }) => ({
      aspect: aspect.replace("_", " "),
      message,
      line: lines[line - 1]?.trim() || undefined,
      replacement: replacement.replace(new RegExp(`^\\s*${line}:`), "").trim(),
    }));
  return {
    scores: reply.scores,
    remarks: [...new Map(remarks.map((each) => [`${each.line}${each.message}`, each])).values()],
  };
}

/** The findings for those of the review's comments whose lines are still in the prompt. */
export function remarksOn(slots: readonly Slot[], source: string, remarks: readonly Remark[]): Finding[] {
  return remarks.flatMap(({ aspect, message, line, replacement }) => {
    const linesOf = (slot: Slot): RegExpExecArray[] => [...slot.text.matchAll(/\S(?:.*\S)?/g)];
    const isIt = ([words]: RegExpExecArray): boolean => line === undefined || words === line;
    const slot = slots.find((each) => linesOf(each).some(isIt));
    const found = slot && linesOf(slot).find(isIt);
    if (!slot || !found) return [];
    const span = { start: found.index, end: found.index + found[0].length };
    const fixable = line !== undefined && replacement !== "" && replacement !== line;
    const fix = fixable ? { title: `Change to: ${replacement}`, edit: { ...span, insert: replacement } } : undefined;
    return toFileFinding({ code: aspect, severity: "information", message, ...span, fix }, slot, source);
  });
}

export function describeScores({ scores }: Pick<Review, "scores">): string {
  return `Out of 5: ${Object.entries(scores)
    .map(([aspect, score]) => `${aspect.replace("_", " ")} ${score}`)
    .join(", ")}.`;
}
