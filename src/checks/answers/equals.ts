import { asText, parseExactJson } from "../../base/json";
import { type CheckKind, quoted } from "../check";
import { sameJson } from "../json/same";

export const equals: CheckKind = {
  summary: "1 if the output is the value, with white space trimmed.",
  requirement: (value) => `equal ${quoted(value)}`,
  grade(output, value) {
    const given = output.trim();
    const wanted = asText(value).trim();
    if (given === wanted || (typeof value === "object" && sameJson(parseExactJson(given), value))) {
      return { score: 1, feedback: "Correct." };
    }
    return { score: 0, feedback: `Expected exactly ${quoted(wanted)}.${nearMiss(given, wanted)}` };
  },
};

/** Points out a right answer in the wrong form, which needs a different fix than a wrong answer. */
function nearMiss(given: string, wanted: string): string {
  const [lowerGiven, lowerWanted] = [given.toLowerCase(), wanted.toLowerCase()];
  if (lowerGiven === lowerWanted) return " Only the letter case differs.";
  return wanted.length > 2 && lowerGiven.includes(lowerWanted) ? " The output has it, with other text around it." : "";
}
