import { asText } from "../../base/json";
import { type CheckKind, passOrFail, quoted } from "../check";
import { ANY_CASE, validatePhrase } from "./phrases";

const { fold, note } = ANY_CASE;

export const iendsWith: CheckKind = {
  summary: `1 if the trimmed output ends with the value${note}.`,
  validateValue: validatePhrase,
  requirement: (value) => `end with ${quoted(value)}${note}`,
  grade: (output, value) => passOrFail(fold(output.trim()).endsWith(fold(asText(value))), iendsWith.requirement(value)),
};
