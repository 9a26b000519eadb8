import { asText } from "../../base/json";
import { messageOf } from "../../base/problem";
import { withinRegexLimit } from "../../base/regex-limit";
import type { CheckKind } from "../check";

export const regex: CheckKind = {
  summary: "1 if the value, a JavaScript regular expression, matches.",
  requirement: (value) => `match the regular expression /${asText(value)}/`,
  validateValue(value) {
    try {
      if (value !== undefined) new RegExp(asText(value));
      return undefined;
    } catch (error) {
      return `${messageOf(error)}. Write it in JavaScript's syntax, without slashes around it.`;
    }
  },
  grade(output, value) {
    const pattern = new RegExp(asText(value));
    return withinRegexLimit(`The regular expression ${pattern}`, () => pattern.test(output))
      ? { score: 1, feedback: `Matches ${pattern}.` }
      : { score: 0, feedback: `The output must match the regular expression ${pattern}.` };
  },
};
