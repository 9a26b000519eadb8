import * as z from "zod";
import { answersIn, type CheckKind, type GradeContext } from "../check";
import { BATCH_OPTION } from "../options";
import { listed } from "../text/phrases";
import { askJudge, reason, validateCriteria, yesOrNo } from "./ask";

export const llmChecklist: CheckKind = {
  summary: "The share of the value's questions that the judge answers with yes.",
  judgeCalls: 1,
  options: BATCH_OPTION,
  validateValue: (value) =>
    validateCriteria(value, 'a list of yes-or-no questions as its "value", such as: [Does it name a next step?]'),
  requirement: () => "meet this checklist",
  async grade(output, value, context) {
    const questions = answersIn(value);
    const task = 'Answer each of the "questions" about its "output" with yes or no.';
    const { unmet, reason = "" } = await askEach(task, "questions", questions, output, context);
    return {
      score: 1 - unmet.length / questions.length,
      feedback:
        unmet.length === 0
          ? "Every question of the checklist got a yes."
          : `The judge said no to ${listed(unmet)}. ${reason}`.trim(),
    };
  },
};

export interface ChecklistResult {
  unmet: string[];
  reason: string | undefined;
}

/** Has the judge say yes or no to each item, in one call. */
export async function askEach(
  task: string,
  noun: string,
  items: readonly string[],
  output: string,
  context: GradeContext,
): Promise<ChecklistResult> {
  const keys = items.map((_, at) => `${noun[0]}${at + 1}`);
  const judgeTask = {
    task,
    form: `{"reason": "one sentence on what the output must change", ${keys.map((key) => `"${key}": "yes" or "no"`).join(", ")}}`,
    verdict: z.object({ reason }).and(z.object(Object.fromEntries(keys.map((key) => [key, yesOrNo])))),
  };
  const numbered = Object.fromEntries(items.map((item, at) => [keys[at], item]));
  const verdict = await askJudge(judgeTask, { [noun]: numbered, output }, context);
  return { unmet: items.filter((_, at) => !verdict[keys[at] ?? ""]), reason: verdict.reason };
}
