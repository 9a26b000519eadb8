import { asText } from "../../base/json";
import { count } from "../../base/text/wording";
import { type CheckKind, passOrFail, quoted } from "../check";
import { editDistance, editDistanceUpTo } from "../metrics/alignment";

const USUAL_EDITS = 5;
/** Where the lengths multiply to over `pairs`, edits are counted no further than a threshold of up to `edits`. */
const LONG = { pairs: 1e8, edits: 1000 };

export const levenshtein: CheckKind = {
  summary: `1 if the output is at most "threshold" edits from the value, or ${USUAL_EDITS} if none is given.`,
  readsThreshold: true,
  requirement: (value, threshold = USUAL_EDITS) =>
    `come within ${count(Math.floor(threshold), "character edit")} of ${quoted(value)}`,
  grade(output, value, { threshold = USUAL_EDITS }) {
    const wanted = asText(value);
    const isLong = output.length * wanted.length > LONG.pairs && threshold <= LONG.edits;
    const edits = isLong ? editDistanceUpTo(output, wanted, threshold) : editDistance(output, wanted);
    return passOrFail(
      edits !== undefined && edits <= threshold,
      levenshtein.requirement(value, threshold),
      edits === undefined ? "It is further away." : `It is ${count(edits, "edit")} away.`,
    );
  },
};
