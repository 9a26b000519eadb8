import { APIError } from "openai";
import type { ChatRequest } from "../provider";
import { responseFormat } from "./response-format";

/** In the order in which they are given up, when one error names two. */
const NEGOTIABLE = ["max_tokens", "top_p", "temperature", "response_format", "stream_options", "stream"] as const;
export type Negotiable = (typeof NEGOTIABLE)[number];

const OBJECTS =
  /unsupported|not support|unavailable|deprecated|only the default|only one|cannot both|unknown|unrecognized|not permitted|not allowed|must be verified/i;

/** The body's keys besides the model and the messages, less those that the model has refused. */
export function parametersOf(
  { format, temperature, topP, maxTokens }: ChatRequest,
  streams: boolean,
  refused: ReadonlySet<Negotiable>,
): Record<string, unknown> {
  const stream = (streams && !refused.has("stream")) || undefined;
  const wanted: Record<Negotiable, unknown> = {
    response_format: format && responseFormat(format),
    temperature,
    top_p: topP,
    max_tokens: maxTokens,
    stream,
    stream_options: stream && { include_usage: true },
  };
  const kept = NEGOTIABLE.filter((name) => wanted[name] !== undefined && !refused.has(name));
  return {
    ...Object.fromEntries(kept.map((name) => [name, wanted[name]])),
    ...(maxTokens !== undefined && refused.has("max_tokens") && { max_completion_tokens: maxTokens }),
  };
}

/** The parameter that a 400 objects to, if it is one that we sent and can do without. */
export function refusedParameter(error: unknown, sent: Record<string, unknown>): Negotiable | undefined {
  if (!(error instanceof APIError) || (error.status !== 400 && error.status !== 422)) return undefined;
  // A schema that is wrong is the user's to mend, and is no reason to send none.
  if (!OBJECTS.test(`${error.code} ${error.message}`) || /invalid schema/i.test(error.message)) return undefined;
  const ours = NEGOTIABLE.filter((name) => name in sent);
  return ours.find((name) => error.param === name) ?? ours.find((name) => error.message.includes(name));
}

export function describeRefusal(model: string, parameter: Negotiable): string {
  const remedy = parameter === "max_tokens" ? 'sent as "max_completion_tokens"' : "left out";
  return `${model} refuses "${parameter}", so it is ${remedy}.`;
}
