import { type CheckKind, passOrFail, quoted } from "../check";
import { ANY_CASE, containsPhrase, validatePhrase } from "./phrases";

export const icontains: CheckKind = {
  summary: `1 if the output holds the value${ANY_CASE.note}.`,
  validateValue: validatePhrase,
  requirement: (value) => `contain ${quoted(value)}${ANY_CASE.note}`,
  grade: (output, value) => passOrFail(containsPhrase(output, value, ANY_CASE), icontains.requirement(value)),
};
