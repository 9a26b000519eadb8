import { asText } from "../../base/json";
import { type CheckKind, quoted } from "../check";
import { validatePhrase } from "./phrases";

export const contains: CheckKind = {
  summary: "1 if the output holds the value. Letter case counts.",
  requirement: (value) => `contain ${quoted(value)}`,
  validateValue: validatePhrase,
  grade(output, value) {
    return output.includes(asText(value))
      ? { score: 1, feedback: `Contains ${quoted(value)}.` }
      : { score: 0, feedback: `The output must contain ${quoted(value)}.` };
  },
};
