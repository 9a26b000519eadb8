import type { Json } from "../../base/json";
import { type CheckKind, passOrFail } from "../check";
import { ANY_CASE, type Casing, containsPhrase, EXACT_CASE, listed, phrasesIn, validatePhrases } from "./phrases";

function allOf(casing: Casing): CheckKind {
  const requirement = (value: Json): string => `contain all of ${listed(phrasesIn(value))}${casing.note}`;
  return {
    summary: `1 if the output holds every text of the list${casing.note}.`,
    validateValue: validatePhrases,
    requirement,
    grade(output, value) {
      const missing = phrasesIn(value).filter((phrase) => !containsPhrase(output, phrase, casing));
      return passOrFail(missing.length === 0, requirement(value), `It lacks ${listed(missing)}.`);
    },
  };
}

export const containsAll: CheckKind = allOf(EXACT_CASE);
export const icontainsAll: CheckKind = allOf(ANY_CASE);
