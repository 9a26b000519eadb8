import type { Found } from "../found";
import { variablesIn } from "./variables";

/** Tells whether a prompt takes the case's input in a variable, or expects the input as a separate user message. */

const INPUT_NAME =
  /input|question|query|message|msg|text|ticket|content|request|prompt|review|email|document|article|sentence|utterance|transcript|body|task|problem|code|diff/i;
const IMPERATIVE =
  /^\W*(?:please )?(?:write|summari[sz]e|classify|translate|extract|rewrite|generate|analy[sz]e|explain|describe|list|create|make|give|tell|name|suggest|draft|solve|define|compare|rate|what|who|how|why|which|is|does)\b/i;

/** True if no variable of these messages holds the input, so that it must be sent as the user's message. */
export function awaitsInput(messages: readonly Pick<Found, "slot" | "role">[]): boolean {
  if (messages.every(({ role }) => role === "system")) return true;
  return !messages.some(
    ({ slot, role }) =>
      role !== "system" && variablesIn(slot).some((name) => role === "user" || isInput(name, slot.text)),
  );
}

/**
 * A variable holds the input if its name says so, if it is set apart from the prose, or if it is the object of an
 * instruction.
 */
function isInput(name: string, text: string): boolean {
  if (INPUT_NAME.test(name)) return true;
  const uses = [...text.matchAll(/\$?\{+[^{}]*\}+/g)].filter(([token]) => token.includes(name));
  return (
    uses.length === 0 ||
    uses.some(({ 0: token, index }) => {
      const [before, after] = [text.slice(0, index), text.slice(index + token.length)];
      const sentence = before.split(/[.!?]\s+|\n/).at(-1) ?? "";
      const isApart = /(?:^|[:>\n])[\s"'`]*$/.test(before) && /^[\s"'`]*(?:<\/[^>]*>)?\s*(?:[\w ]+:)?\s*$/.test(after);
      return isApart || (IMPERATIVE.test(sentence) && !/\b(?:in|into|to|most|under)\s+$/.test(sentence));
    })
  );
}
