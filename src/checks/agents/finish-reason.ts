import { asText } from "../../base/json";
import { type CheckKind, passOrFail, quoted } from "../check";

const REASONS = ["stop", "length", "tool_calls"];
const requirement: CheckKind["requirement"] = (value) => `end for the reason ${quoted(value)}`;

export const finishReason: CheckKind = {
  summary: `1 if the reply ended for the reason in the value: ${REASONS.join(", ")}.`,
  requirement,
  validateValue: (value) =>
    REASONS.includes(asText(value ?? "").toLowerCase())
      ? undefined
      : `Give one of ${REASONS.join(", ")} as its "value".`,
  grade(_, value, { answer: { cutOff, calls = [] } }) {
    const reason = cutOff ? "length" : calls.length > 0 ? "tool_calls" : "stop";
    return passOrFail(reason === asText(value).toLowerCase(), requirement(value), `It ended for "${reason}".`);
  },
};
