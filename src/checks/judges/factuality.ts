import * as z from "zod";
import { asText } from "../../base/json";
import { type CheckKind, quoted } from "../check";
import { BATCH_OPTION } from "../options";
import { askJudge, reason } from "./ask";

const judgeTask = {
  task: 'Say whether the facts in its "output" contradict the "reference". Saying less, saying more, and other wording are no contradiction.',
  form: '{"reason": "one sentence on the facts that agree or clash", "facts": "consistent" or "contradictory"}',
  verdict: z.object({
    reason,
    facts: z
      .string()
      .toLowerCase()
      .pipe(z.enum(["consistent", "contradictory"])),
  }),
};

export const factuality: CheckKind = {
  summary: "1 unless the judge finds that the output contradicts the value.",
  judgeCalls: 1,
  options: BATCH_OPTION,
  requirement: (value) => `agree with ${quoted(value)}`,
  async grade(output, value, context) {
    const { facts, reason = "" } = await askJudge(judgeTask, { reference: asText(value), output }, context);
    const agrees = facts === "consistent";
    return {
      score: Number(agrees),
      feedback: `It ${agrees ? "agrees with" : "contradicts"} ${quoted(value)}. ${reason}`.trim(),
    };
  },
};
