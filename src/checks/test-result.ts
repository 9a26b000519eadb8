import { asText, isObject } from "../base/json";
import type { CheckKind } from "./check";

/** Reads how one of the user's own tests ended. This check is not in the table, so no suite can name it. */
export const testResult: CheckKind = {
  summary: "1 if the test passes.",
  requirement: () => "pass the test",
  grade(_output, _value, { answer: { state } }) {
    const { pass, message = "" } = isObject(state) ? state : {};
    return pass === true
      ? { score: 1, pass: true, feedback: "The test passed." }
      : { score: 0, pass: false, feedback: `The test failed. ${asText(message)}`.trim() };
  },
};
