import { APIError } from "openai";
import { NEGOTIABLE, type Negotiable } from "./body";

const REFUSAL =
  /unsupported|not support|unavailable|deprecated|only the default|only one|cannot both|unknown|unrecognized|not permitted|not allowed|must be verified/i;

/** The parameter that a 400 objects to, if it is one that we sent and can do without. */
export function refusedParameter(error: unknown, sent: Record<string, unknown>): Negotiable | undefined {
  if (!(error instanceof APIError) || (error.status !== 400 && error.status !== 422)) return undefined;
  // A schema that is wrong is the user's to fix, and is no reason to drop the response format.
  if (!REFUSAL.test(`${error.code} ${error.message}`) || /invalid schema/i.test(error.message)) return undefined;
  const ours = NEGOTIABLE.filter((name) => name in sent);
  return ours.find((name) => error.param === name) ?? ours.find((name) => error.message.includes(name));
}

export function describeRefusal(model: string, parameter: Negotiable): string {
  const remedy = parameter === "max_tokens" ? 'sent as "max_completion_tokens"' : "left out";
  return `${model} refuses "${parameter}", so it is ${remedy}.`;
}
