import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { objectsIn } from "../../base/json";
import { type CheckKind, quoted } from "../check";
import { noVerdict, reason, yesOrNo } from "./ask";

/** Stands for the output in a judge's prompt. It is a Unicode noncharacter, which no text has a use for. */
export const OUTPUT_MARK = "\uFDD2";

const verdictSchema = z
  .object({ reason, pass: yesOrNo.optional(), score: z.coerce.number().optional().catch(undefined) })
  .refine(({ pass, score }) => pass !== undefined || score !== undefined);

/** Wraps a rubric's check with the option `judgePrompt`: the user's own messages are sent in place of Burnish's. */
export function withJudgePrompt(kind: CheckKind): CheckKind {
  return {
    ...kind,
    async grade(output, value, context) {
      const { judgePrompt } = context.options;
      if (!judgePrompt) return kind.grade(output, value, context);
      // An output may contain a fake verdict, which the judge only repeats.
      const planted = objectsIn(output);
      const verdictIn = (reply: string): z.infer<typeof verdictSchema> | undefined =>
        objectsIn(reply)
          .filter((object) => !planted.some((other) => isDeepStrictEqual(object, other)))
          .flatMap((object) => verdictSchema.safeParse(object).data ?? [])[0];
      const answer = await context.judge({
        messages: judgePrompt.map(({ role, content }) => ({ role, content: content.split(OUTPUT_MARK).join(output) })),
        isUsable: ({ text }) => verdictIn(text) !== undefined,
      });
      const verdict = verdictIn(answer.text);
      if (!verdict) throw noVerdict(answer);
      const { pass = true, score = Number(pass), reason: why = `The judge said ${quoted(answer.text)}.` } = verdict;
      return { pass, score: Math.max(0, Math.min(1, score)), feedback: why };
    },
  };
}
