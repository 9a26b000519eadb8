import { asText, objectsIn } from "../../base/json";
import { count } from "../../base/text/wording";
import { describeExtras } from "../../providers/evaluator/scorer";
import { type CheckKind, GradingError, quoted } from "../check";
import { asObject, matchJson } from "../json/fields";
import { ORDERED_OPTION } from "../options";

/** Checks of an agent's trajectory: the steps that it took and the state that it left, rather than its final words. */

export const maxSteps: CheckKind = {
  summary: "1 if the program called its model at most as often as the value says.",
  validateValue: (value) =>
    /^(?:\d+|\{\{.*\}\})$/.test(asText(value ?? "")) ? undefined : 'Give the most steps as its "value", such as 3.',
  requirement: (value) => `take at most ${count(Number(value), "step")}`,
  grade(_, value, { answer: { trace = [] } }) {
    const steps = Math.max(1, trace.filter(({ kind }) => kind === "model").length);
    return {
      score: Number(steps <= Number(value)),
      feedback: `It took ${count(steps, "step")}, and may take ${value}.`,
    };
  },
};

export const state: CheckKind<typeof ORDERED_OPTION> = {
  summary: "The share of the value's fields that the tools' final state has right.",
  options: ORDERED_OPTION,
  requirement: (value) => `leave the state ${quoted(value)}`,
  grade(_, value, { answer, options: { ordered = false } }) {
    const wanted = asObject(value);
    if (answer.state === undefined)
      throw new GradingError('Name what holds the state, as in "tools: { file: tools.ts, state: cart }".');
    if (!wanted)
      throw new GradingError('The "state" check needs a JSON object to compare with, such as {"items": ["tea"]}.');
    const { score, misses } = matchJson(answer.state, wanted, "", ordered);
    return { score, feedback: score === 1 ? "The final state is right." : `In the final state, ${misses.join(" ")}` };
  },
};

export const reward: CheckKind = {
  summary: 'The "reward" or "score", from 0 to 1, in the last JSON object of the output. Its other keys are feedback.',
  valueIsOptional: true,
  requirement: () => "earn the reward",
  grade(output) {
    const { reward: given, score = given, ...rest } = objectsIn(output).at(-1) ?? {};
    if (typeof score !== "number" || score < 0 || score > 1)
      throw new GradingError(
        `The program must print a reward from 0 to 1, as in {"reward": 0.5, "feedback": "…"}, and printed ${quoted(output)}.`,
      );
    return { score, feedback: describeExtras(rest) || `The reward was ${score}.` };
  },
};
