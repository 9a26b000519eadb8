import * as z from "zod";
import { asText, objectsIn } from "../base/json";
import { type CheckKind, NoGrade, quoted } from "./check";
import instructions from "./llm-rubric.md";

const verdictSchema = z.object({
  reason: z.string().optional().catch(undefined),
  pass: z.union([z.boolean(), z.stringbool()]).optional().catch(undefined),
  score: z
    .union([
      z.number(),
      z
        .string()
        .regex(/^[\d.]+$/)
        .transform(Number),
    ])
    .pipe(z.number().min(0).max(1))
    .optional()
    .catch(undefined),
});

export const llmRubric: CheckKind = {
  summary: "The judge's score from 0 to 1 against the rubric in the value.",
  demand: () => "meet this rubric",
  judgeCalls: 1,
  faultIn: (value) =>
    typeof value === "string" && value.trim() !== ""
      ? undefined
      : 'Give the rubric as its "value", such as: Polite and brief.',
  async grade(output, value, { case: { input, expected }, judge }) {
    // As JSON, the output cannot close its own quotes and pose as the rubric.
    const material = JSON.stringify({ rubric: asText(value), input, expected, output }, undefined, 1);
    const { text, cutOff } = await judge({
      messages: [
        { role: "system", content: instructions },
        { role: "user", content: material },
      ],
    });
    const verdict = objectsIn(text)
      .map((object) => verdictSchema.parse(object))
      .findLast(({ pass, score }) => pass !== undefined || score !== undefined);
    if (!verdict) {
      throw new NoGrade(
        cutOff
          ? 'The judge was cut off before its verdict. Raise its "maxTokens".'
          : `The judge gave no verdict: ${quoted(text)}`,
      );
    }
    const score = verdict.score ?? Number(verdict.pass);
    return {
      score,
      feedback: [`Rubric ${quoted(value)}:`, verdict.reason ?? (score === 1 ? "met." : "not met.")].join(" "),
    };
  },
};
