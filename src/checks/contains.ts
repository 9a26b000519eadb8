import { asText } from "../base/json";
import { type CheckKind, quoted } from "./check";

export const contains: CheckKind = {
  faultIn: (value) => (value === "" ? "Every output contains the empty text. Give a value." : undefined),
  grade(output, value) {
    return output.includes(asText(value))
      ? { score: 1, feedback: `Contains ${quoted(value)}.` }
      : { score: 0, feedback: `The output must contain ${quoted(value)}.` };
  },
};
