import * as z from "zod";
import { isObject } from "../../base/json";
import type { Posted } from "../endpoint/post";
import { errorInBody, parsedReply, STREAM_ENDED } from "../http/errors";
import { isEventStream } from "../http/exchange";
import type { ReceivedReply } from "../http/protocol";
import { withReasoning } from "../http/reasoning";
import { amount } from "../http/usage";
import { eventsIn } from "../openai/events";

const responseSchema = z.object({
  status: z.string().nullish(),
  incomplete_details: z.object({ reason: z.string().nullish() }).nullish(),
  output: z.array(z.record(z.string(), z.json())),
  usage: z
    .object({
      input_tokens: amount,
      output_tokens: amount,
      cost: amount,
      input_tokens_details: z.object({ cached_tokens: amount, cache_write_tokens: amount }).nullish(),
      output_tokens_details: z.object({ reasoning_tokens: amount }).nullish(),
    })
    .nullish()
    .catch(undefined),
});
const messageSchema = z.object({
  type: z.literal("message"),
  phase: z.string().nullish(),
  content: z.array(z.object({ text: z.string().optional(), refusal: z.string().optional() })),
});
const callSchema = z.object({
  type: z.literal("function_call"),
  call_id: z.string(),
  name: z.string(),
  arguments: z.string(),
});

/** Reads a response, whole or streamed. */
export async function readResponse(posted: Posted, onText: (soFar: string) => void): Promise<ReceivedReply> {
  const text = isEventStream(posted) ? JSON.stringify(await lastOf(posted, onText)) : await posted.text();
  const { status, incomplete_details: why, output, usage } = parsedReply(text, responseSchema, "a response");
  if (status && status !== "completed" && status !== "incomplete") throw new Error(`the response is ${status}`);

  const messages = output.flatMap((item) => messageSchema.safeParse(item).data ?? []);
  // A model may say what it is about to do before it answers.
  const answers = messages.filter(({ phase }) => phase !== "commentary");
  const calls = output
    .flatMap((item) => callSchema.safeParse(item).data ?? [])
    .map(({ call_id: id, name, arguments: args }) => ({ id, name, args }));
  // Nothing is stored, so reasoning that has only an id cannot be sent back.
  const reasoning = output.filter(({ type }) => type === "reasoning");
  const canGoBack = reasoning.length > 0 && reasoning.every((item) => item.encrypted_content || item.content);
  return {
    text: (answers.length > 0 ? answers : messages)
      .flatMap(({ content }) => content.map((part) => part.text ?? part.refusal ?? ""))
      .join(""),
    calls: withReasoning(calls, "responses", canGoBack ? output : undefined),
    end: status !== "incomplete" ? "done" : why?.reason === "content_filter" ? "filtered" : "limit",
    usage: {
      inputTokens: usage?.input_tokens,
      outputTokens: usage?.output_tokens,
      cachedTokens: usage?.input_tokens_details?.cached_tokens,
      cacheWriteTokens: usage?.input_tokens_details?.cache_write_tokens,
      reasoningTokens: usage?.output_tokens_details?.reasoning_tokens,
      usd: usage?.cost,
    },
  };
}

/** The whole response, which a stream's last event holds. */
async function lastOf(posted: Posted, onText: (soFar: string) => void): Promise<unknown> {
  let soFar = "";
  let last: unknown;
  for await (const event of eventsIn(posted)) {
    if (!isObject(event)) continue;
    if (event.type === "error") throw errorInBody({ error: event });
    if (event.type === "response.output_text.delta" && typeof event.delta === "string") {
      soFar += event.delta;
      onText(soFar);
    }
    if (/^response\.(?:completed|incomplete|failed)$/.test(String(event.type))) last = event.response;
  }
  if (last === undefined) throw new Error(STREAM_ENDED);
  return last;
}
