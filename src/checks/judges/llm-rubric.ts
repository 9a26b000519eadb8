import * as z from "zod";
import { asText } from "../../base/json";
import { type CheckKind, quoted } from "../check";
import { BATCH_OPTION } from "../options";
import { askJudge, between, reason, yesOrNo } from "./ask";

const judgeTask = {
  task: 'Say how well its "output" meets the "rubric".',
  form: '{"reason": "one sentence on what the output does well or must change", "pass": true or false, "score": a number from 0 to 1}',
  verdict: z
    .object({ reason, pass: yesOrNo.optional().catch(undefined), score: between(0, 1).optional().catch(undefined) })
    .refine(({ pass, score }) => pass !== undefined || score !== undefined),
};

export const llmRubric: CheckKind = {
  summary: "The judge's score from 0 to 1 against the rubric in the value.",
  requirement: () => "meet this rubric",
  judgeCalls: 1,
  passMark: 0.5,
  options: BATCH_OPTION,
  validateValue: (value) =>
    typeof value === "string" && value.trim() !== ""
      ? undefined
      : 'Give the rubric as its "value", such as: Polite and brief.',
  async grade(output, value, context) {
    const {
      reason,
      pass,
      score = Number(pass),
    } = await askJudge(judgeTask, { rubric: asText(value), output }, context);
    return { score, pass, feedback: `Rubric ${quoted(value)}: ${reason ?? (score === 1 ? "met." : "not met.")}` };
  },
};
