import { type CheckKind, passOrFail, quoted } from "../check";
import { ANY_CASE, faultInPhrase, holds } from "./phrases";

export const icontains: CheckKind = {
  summary: `1 if the output holds the value${ANY_CASE.note}.`,
  faultIn: faultInPhrase,
  demand: (value) => `contain ${quoted(value)}${ANY_CASE.note}`,
  grade: (output, value) => passOrFail(holds(output, value, ANY_CASE), icontains.demand(value)),
};
