import { Stream } from "@anthropic-ai/sdk/core/streaming";
import { MessageStream } from "@anthropic-ai/sdk/lib/MessageStream";
import * as z from "zod";
import { parsedReply, STREAM_ENDED } from "../http/errors";
import { isEventStream } from "../http/exchange";
import type { ReceivedReply } from "../http/protocol";
import { withReasoning } from "../http/reasoning";
import { amount } from "../http/usage";

const messageSchema = z.object({
  content: z.array(z.record(z.string(), z.json())),
  stop_reason: z.string().nullish(),
  usage: z
    .object({
      input_tokens: amount,
      output_tokens: amount,
      cache_read_input_tokens: amount,
      cache_creation_input_tokens: amount,
      output_tokens_details: z.object({ thinking_tokens: amount }).nullish(),
      cost: amount,
    })
    .nullish()
    .catch(undefined),
});
const callSchema = z.object({ type: z.literal("tool_use"), id: z.string(), name: z.string(), input: z.json() });

const ENDS: Record<string, ReceivedReply["end"]> = {
  max_tokens: "limit",
  model_context_window_exceeded: "limit",
  refusal: "filtered",
};

/** Reads a message, whole or streamed. */
export async function readMessage(response: Response, onText: (soFar: string) => void): Promise<ReceivedReply> {
  const text = isEventStream(response) ? JSON.stringify(await putTogether(response, onText)) : await response.text();
  const { content, stop_reason: stop, usage } = parsedReply(text, messageSchema, "a message");
  if (stop === "schema_enforcement_failed") throw new Error("the model could not keep to the schema");

  const calls = content
    .flatMap((block) => callSchema.safeParse(block).data ?? [])
    .map(({ id, name, input }) => ({ id, name, args: JSON.stringify(input) }));
  const hasThought = content.some(({ type }) => type === "thinking" || type === "redacted_thinking");
  const { input_tokens: uncached, cache_read_input_tokens: read, cache_creation_input_tokens: written } = usage ?? {};
  return {
    text: content.map((block) => (block.type === "text" ? block.text : "")).join(""),
    calls: withReasoning(calls, "messages", hasThought ? content : undefined),
    end: ENDS[stop ?? ""] ?? "done",
    usage: {
      // Unlike the other protocols' counts, `input_tokens` leaves out what was read from the cache or written to it.
      inputTokens: typeof uncached === "number" ? uncached + (read ?? 0) + (written ?? 0) : undefined,
      outputTokens: usage?.output_tokens,
      cachedTokens: read,
      cacheWriteTokens: written,
      reasoningTokens: usage?.output_tokens_details?.thinking_tokens,
      usd: usage?.cost,
    },
  };
}

async function putTogether(response: Response, onText: (soFar: string) => void): Promise<object> {
  const events = Stream.fromSSEResponse(response, new AbortController());
  const stream = MessageStream.fromReadableStream(events.toReadableStream());
  let soFar = "";
  stream.on("text", (piece) => {
    soFar += piece;
    onText(soFar);
  });
  const message = await stream.finalMessage();
  if (!message.stop_reason) throw new Error(STREAM_ENDED);
  return message;
}
