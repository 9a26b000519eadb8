import { distance } from "fastest-levenshtein";
import { asText } from "../../base/json";
import { count } from "../../base/text/wording";
import { type CheckKind, passOrFail, quoted } from "../check";

const USUAL_EDITS = 5;

export const levenshtein: CheckKind = {
  summary: `1 if the output is at most "threshold" edits from the value, or ${USUAL_EDITS} if none is given.`,
  readsThreshold: true,
  requirement: (value, threshold = USUAL_EDITS) =>
    `come within ${count(Math.floor(threshold), "character edit")} of ${quoted(value)}`,
  grade(output, value, { threshold = USUAL_EDITS }) {
    const edits = distance(output, asText(value));
    return passOrFail(
      edits <= threshold,
      levenshtein.requirement(value, threshold),
      `It is ${count(edits, "edit")} away.`,
    );
  },
};
