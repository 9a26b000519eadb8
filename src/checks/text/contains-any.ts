import type { Json } from "../../base/json";
import { type CheckKind, passOrFail } from "../check";
import { ANY_CASE, type Casing, containsPhrase, EXACT_CASE, listed, phrasesIn, validatePhrases } from "./phrases";

function anyOf(casing: Casing): CheckKind {
  const requirement = (value: Json): string => `contain any one of ${listed(phrasesIn(value))}${casing.note}`;
  return {
    summary: `1 if the output holds at least one text of the list${casing.note}.`,
    validateValue: validatePhrases,
    requirement,
    grade(output, value) {
      const found = phrasesIn(value).some((phrase) => containsPhrase(output, phrase, casing));
      return passOrFail(found, requirement(value));
    },
  };
}

export const containsAny: CheckKind = anyOf(EXACT_CASE);
export const icontainsAny: CheckKind = anyOf(ANY_CASE);
