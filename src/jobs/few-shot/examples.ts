import type { Case } from "../../cases/case";
import { answerOf } from "../../cases/labels";
import type { Part } from "../../prompts/part";
import { asLiteral, placeholdersIn, tokensOf } from "../../prompts/templates/template";

/**
 * Formats a case as a few-shot example. `undefined` if the case has no answer, has an attachment, or has text that
 * would be read as a variable or as the examples' markup.
 */
export function exampleOf(quoted: Case, { template }: Part): string | undefined {
  const body = `${quoted.input.trim()}\nOutput: ${answerOf(quoted)}`;
  const unsafe =
    placeholdersIn(body).length > 0 ||
    /\{[{%#]|<\/?examples>|\n\nInput:|\r/.test(body) ||
    tokensOf(template).some((token) => body.includes(token));
  return answerOf(quoted) === "" || quoted.files || unsafe ? undefined : asLiteral(`Input: ${body}`, template);
}
