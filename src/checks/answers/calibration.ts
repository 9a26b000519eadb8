import { asText, objectsIn, parseExactJson } from "../../base/json";
import { percent } from "../../base/text/wording";
import { answersIn, type CheckKind, quoted } from "../check";
import { sameWords } from "./normalized";

const STATED =
  /[([]?\s*(?:(?:confidence|certainty|probability)(?: is| of)?[\s:=*]*(\d*\.?\d+) ?(%?)|(\d*\.?\d+) ?(%) (?:confiden\w+|sure|certain))\**[)\]]?/i;

/** The answer and the confidence of `{ answer, confidence }`, or of a text such as "Paris. Confidence: 80%". */
function claimIn(output: string): { answer: string; confidence: number } | undefined {
  const { confidence: field, ...rest } = objectsIn(output, parseExactJson).at(-1) ?? {};
  const match = STATED.exec(field === undefined ? output : `confidence ${asText(field)}`);
  if (!match) return undefined;
  const amount = Number(match[1] ?? match[3]);
  const confidence = match[2] || match[4] || amount > 1 ? amount / 100 : amount;
  const answer =
    field === undefined
      ? output.replace(match[0], " ")
      : asText(rest.answer ?? rest.label ?? Object.values(rest)[0] ?? "");
  return confidence > 1 ? undefined : { answer: answer.replace(/^[\s*]*(?:the )?answer(?: is|\**:)/i, ""), confidence };
}

export const calibration: CheckKind = {
  summary: "1 less the squared gap between the output's stated confidence and whether its answer is right.",
  passMark: 0.75,
  requirement: () => "be as sure as it is right",
  grade(output, value) {
    const claim = claimIn(output);
    if (!claim) return { score: 0, feedback: 'The output must state its confidence, as in "Confidence: 80%".' };
    const right = answersIn(value).some((answer) => sameWords(claim.answer, answer));
    return {
      score: 1 - (claim.confidence - Number(right)) ** 2,
      feedback: `It was ${percent(claim.confidence)} sure, and was ${right ? "right" : `wrong: the answer is ${quoted(value)}`}.`,
    };
  },
};
