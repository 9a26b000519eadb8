import * as z from "zod";
import { fill } from "../../prompts/templates/template";
import { bare, labelIn } from "../answers/choice";
import { type CheckKind, GradingError, quoted } from "../check";
import { listed } from "../text/phrases";

const questionSchema = z.strictObject({
  prompt: z.string().min(1),
  system: z.string().optional(),
  choices: z.array(z.object({ choice: z.coerce.string().min(1), score: z.coerce.number().min(0).max(1) })).min(1),
});

export const llmChoice: CheckKind = {
  summary: "The score of the choice that the judge answers the value's own prompt with.",
  judgeCalls: 1,
  validateValue: (value) =>
    questionSchema.safeParse(value).success
      ? undefined
      : 'Give a "value" with a "prompt" that holds {{completion}}, and "choices" such as [{ choice: good, score: 1 }], each scored from 0 to 1.',
  requirement: () => "satisfy the judge",
  async grade(output, value, { case: { values, expected }, judge }) {
    const { prompt, system, choices } = questionSchema.parse(value);
    const content = fill(prompt, { expected: expected ?? "", ...values, completion: output });
    const labels = choices.map(({ choice }) => choice);
    const { text, cutOff } = await judge({
      messages: [...(system ? [{ role: "system", content: system } as const] : []), { role: "user", content }],
      isUsable: (reply) => labelIn(reply.text, labels) !== undefined,
    });
    const label = labelIn(text, labels);
    // A reply that was cut off may only have been weighing the choice that it names.
    const isWhole = !cutOff || bare(text).toLowerCase() === bare(label ?? "").toLowerCase();
    const chosen = isWhole ? choices.find(({ choice }) => choice === label) : undefined;
    if (!chosen) {
      throw new GradingError(
        cutOff
          ? 'The judge was cut off before its choice. Raise its "maxTokens".'
          : `The judge did not choose one of ${listed(labels)}: ${quoted(text)}. Have its prompt ask for the choice alone on the last line.`,
      );
    }
    const best = choices.reduce((top, each) => (each.score > top.score ? each : top));
    const wanted = chosen.score < best.score ? ` The best answer is ${quoted(best.choice)}.` : "";
    return { score: chosen.score, feedback: `Asked ${quoted(prompt)}, the judge said ${quoted(text)}.${wanted}` };
  },
};
