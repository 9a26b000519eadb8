import { asText, type Json } from "../../base/json";
import { type CheckKind, passOrFail, quoted } from "../check";
import { ANY_CASE, type Casing, EXACT_CASE, validatePhrase } from "./phrases";

const SHOWN = 20;

function startOf(summary: string, { fold, note }: Casing, trim: (output: string) => string): CheckKind {
  const requirement = (value: Json): string => `start with ${quoted(value)}${note}`;
  return {
    summary,
    validateValue: validatePhrase,
    requirement,
    grade(output, value) {
      const [given, wanted] = [trim(output), asText(value)];
      const start = JSON.stringify(given.slice(0, Math.max(SHOWN, wanted.length)));
      return passOrFail(fold(given).startsWith(fold(wanted)), requirement(value), `It starts with ${start}.`);
    },
  };
}

export const startsWith: CheckKind = startOf(
  "1 if the output starts with the value. Letter case and white space count.",
  EXACT_CASE,
  (output) => output,
);

export const istartsWith: CheckKind = startOf(
  `1 if the trimmed output starts with the value${ANY_CASE.note}.`,
  ANY_CASE,
  (output) => output.trim(),
);
