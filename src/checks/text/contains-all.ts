import type { Json } from "../../base/json";
import { type CheckKind, passOrFail } from "../check";
import { ANY_CASE, type Casing, EXACT_CASE, faultInPhrases, holds, listed, phrasesIn } from "./phrases";

function allOf(casing: Casing): CheckKind {
  const demand = (value: Json): string => `contain all of ${listed(phrasesIn(value))}${casing.note}`;
  return {
    summary: `1 if the output holds every text of the list${casing.note}.`,
    faultIn: faultInPhrases,
    demand,
    grade(output, value) {
      const missing = phrasesIn(value).filter((phrase) => !holds(output, phrase, casing));
      return passOrFail(missing.length === 0, demand(value), `It lacks ${listed(missing)}.`);
    },
  };
}

export const containsAll: CheckKind = allOf(EXACT_CASE);
export const icontainsAll: CheckKind = allOf(ANY_CASE);
