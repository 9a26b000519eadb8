import { labelIn } from "../answers/choice";
import { type CheckKind, GradingError, quoted } from "../check";
import { noVerdict } from "./ask";

export const llmAligned: CheckKind = {
  summary: "The score of the label that an aligned judge gives. The value is the suite that it was aligned with.",
  judgeCalls: 1,
  passMark: 0.5,
  validateValue: (value) =>
    typeof value === "string" ? undefined : 'Give the judge\'s suite as its "value", such as: judge.burnish.yaml',
  requirement: () => "satisfy the judge",
  async grade(output, _, { case: on, judge, options: { aligned } }) {
    if (!aligned) throw new GradingError('"llm-aligned" goes among the suite\'s own "checks".');
    const labels = Object.keys(aligned.scores);
    const answer = await judge({
      messages: aligned.messagesFor(output, on),
      isUsable: ({ text }) => labelIn(text, labels) !== undefined,
    });
    const label = labelIn(answer.text, labels);
    if (label === undefined) throw noVerdict(answer);
    const [best = label] = labels.toSorted((a, b) => (aligned.scores[b] ?? 0) - (aligned.scores[a] ?? 0));
    const score = aligned.scores[label] ?? 0;
    return {
      score,
      feedback: `The judge said ${quoted(answer.text.trim())}.${score < 1 ? ` The best label is ${quoted(best)}.` : ""}`,
    };
  },
};
