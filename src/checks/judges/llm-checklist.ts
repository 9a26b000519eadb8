import * as z from "zod";
import { answersIn, type CheckKind } from "../check";
import { listed } from "../text/phrases";
import { askJudge, faultInCriteria, reason, yesOrNo } from "./ask";

export const llmChecklist: CheckKind = {
  summary: "The share of the value's questions that the judge answers with yes.",
  judgeCalls: 1,
  takes: ["batch"],
  faultIn: (value) =>
    faultInCriteria(value, 'a list of yes-or-no questions as its "value", such as: [Does it name a next step?]'),
  demand: () => "meet this checklist",
  async grade(output, value, context) {
    const questions = answersIn(value);
    const keys = questions.map((_, at) => `q${at + 1}`);
    const brief = {
      task: 'Answer each of the "questions" about its "output" with yes or no.',
      form: `{"reason": "one sentence on what the output must change", ${keys.map((key) => `"${key}": "yes" or "no"`).join(", ")}}`,
      verdict: z.object({ reason }).and(z.object(Object.fromEntries(keys.map((key) => [key, yesOrNo])))),
    };
    const asked = Object.fromEntries(questions.map((question, at) => [keys[at], question]));
    const verdict = await askJudge(brief, { questions: asked, output }, context);
    const unmet = questions.filter((_, at) => !verdict[keys[at] ?? ""]);
    return {
      score: 1 - unmet.length / questions.length,
      feedback:
        unmet.length === 0
          ? "Every question of the checklist got a yes."
          : `The judge said no to ${listed(unmet)}. ${verdict.reason ?? ""}`.trim(),
    };
  },
};
