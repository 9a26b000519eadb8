import type { Json } from "../../base/json";
import { type CheckKind, passOrFail } from "../check";
import { ANY_CASE, type Casing, EXACT_CASE, faultInPhrases, holds, listed, phrasesIn } from "./phrases";

function anyOf(casing: Casing): CheckKind {
  const demand = (value: Json): string => `contain any one of ${listed(phrasesIn(value))}${casing.note}`;
  return {
    summary: `1 if the output holds at least one text of the list${casing.note}.`,
    faultIn: faultInPhrases,
    demand,
    grade(output, value) {
      const found = phrasesIn(value).some((phrase) => holds(output, phrase, casing));
      return passOrFail(found, demand(value));
    },
  };
}

export const containsAny: CheckKind = anyOf(EXACT_CASE);
export const icontainsAny: CheckKind = anyOf(ANY_CASE);
