import * as z from "zod";
import { asText, isObject, type Json } from "../../base/json";
import type { ToolCall } from "../../runs/events";
import type { Posted } from "../endpoint/post";
import { errorInBody, parsedReply, STREAM_ENDED, UnreadableReply } from "../http/errors";
import { isEventStream } from "../http/exchange";
import type { ReceivedReply } from "../http/protocol";
import { withReasoning } from "../http/reasoning";
import { amount } from "../http/usage";
import { eventsIn } from "./events";

const messageText = z
  .object({
    content: z
      .union([z.string(), z.array(z.object({ type: z.string().optional(), text: z.string().optional() }))])
      .nullish(),
    refusal: z.string().nullish(),
  })
  .transform(({ content, refusal }) => {
    const pieces = Array.isArray(content) ? content : [{ text: content }];
    return (
      pieces.map((piece) => ("type" in piece && piece.type !== "text" ? "" : (piece.text ?? ""))).join("") ||
      (refusal ?? "")
    );
  });
const usage = z
  .object({
    prompt_tokens: amount,
    completion_tokens: amount,
    total_tokens: amount,
    cost: amount,
    prompt_tokens_details: z.object({ cached_tokens: amount, cache_write_tokens: amount }).nullish(),
    prompt_cache_hit_tokens: amount,
    completion_tokens_details: z.object({ reasoning_tokens: amount }).nullish(),
  })
  .nullish()
  .catch(undefined);
const finish_reason = z.string().nullish();
const toolCalls = z
  .array(
    z.object({
      index: z.number().optional(),
      id: z.string().nullish(),
      function: z.object({ name: z.string().nullish(), arguments: z.json().optional() }).nullish(),
      extra_content: z.json().optional(),
    }),
  )
  .nullish()
  .catch(undefined);
const withCalls = z.object({
  tool_calls: toolCalls,
  reasoning_content: z.string().nullish().catch(undefined),
  reasoning_details: z.array(z.json()).nullish().catch(undefined),
});
const message = z.unknown().transform((given, context) => {
  const text = messageText.safeParse(given).data;
  if (text === undefined) context.addIssue("It is no message.");
  return { text: text ?? "", ...withCalls.safeParse(given).data };
});
const completionSchema = z.object({ choices: z.array(z.object({ finish_reason, message })).min(1), usage });
const chunkSchema = z.object({
  choices: z.array(z.object({ finish_reason, delta: message.nullish() })).nullish(),
  usage,
});

/** Adds whole calls, or the pieces that a stream sends of them. Some servers give no id, or arguments as an object. */
function addToolCalls(calls: ToolCall[], pieces: z.infer<typeof toolCalls>): void {
  for (const { index = calls.length, id, function: named, extra_content: echo } of pieces ?? []) {
    const at = id && calls[index] && calls[index].id !== id ? calls.length : Math.min(index, calls.length);
    const call = calls[at] ?? { id: id || `call_${at}`, name: "", args: "", echo };
    calls[at] = { ...call, name: call.name || (named?.name ?? ""), args: call.args + asText(named?.arguments ?? "") };
  }
}

/** A stream sends the text of one entry of `reasoning_details` in pieces, and its signature last. */
function addDetail(details: Json[], piece: Json): void {
  const last = details.at(-1);
  const key = ["text", "summary"].find((each) => isObject(piece) && piece.type === `reasoning.${each}`);
  if (key && isObject(last) && isObject(piece) && last.type === piece.type && last.index === piece.index)
    Object.assign(last, piece, {
      [key]: `${last[key] ?? ""}${piece[key] ?? ""}`,
      signature: piece.signature || last.signature,
    });
  else details.push(piece);
}

/** A reply so far. */
interface Completion {
  text: string;
  calls: ToolCall[];
  reasoning: { reasoning_content?: string; reasoning_details?: Json[] };
  finish?: string | null;
  usage?: z.infer<typeof usage>;
}

function addMessage(completion: Completion, part: z.infer<typeof message>): void {
  const { calls, reasoning } = completion;
  completion.text += part.text;
  addToolCalls(calls, part.tool_calls);
  if (typeof part.reasoning_content === "string")
    reasoning.reasoning_content = (reasoning.reasoning_content ?? "") + part.reasoning_content;
  for (const piece of part.reasoning_details ?? []) {
    reasoning.reasoning_details ??= [];
    addDetail(reasoning.reasoning_details, piece);
  }
}

/** Reads a completion, whole or streamed: an endpoint may send either, whatever was asked. */
export async function readReply(response: Posted, onText: (soFar: string) => void): Promise<ReceivedReply> {
  const completion: Completion = { text: "", calls: [], reasoning: {} };
  if (isEventStream(response)) await readStream(response, completion, onText);
  else readWhole(await response.text(), completion);
  const { text, calls, reasoning, finish, usage } = completion;
  if (finish === "error") throw new Error("the model failed in the middle of its reply");

  const {
    prompt_tokens: read,
    completion_tokens: written,
    total_tokens: total,
    prompt_tokens_details: cache,
  } = usage ?? {};
  // Gemini and xAI bill reasoning as output, and count it only in the total.
  const unlisted = read && total ? Math.max(0, total - read - (written ?? 0)) : 0;
  return {
    text,
    calls: withReasoning(calls, "chat", Object.keys(reasoning).length > 0 ? reasoning : undefined),
    end: finish === "length" ? "limit" : finish === "content_filter" ? "filtered" : "done",
    usage: {
      inputTokens: read,
      outputTokens: unlisted > 0 ? (written ?? 0) + unlisted : written,
      cachedTokens: cache?.cached_tokens ?? usage?.prompt_cache_hit_tokens,
      cacheWriteTokens: cache?.cache_write_tokens,
      reasoningTokens: usage?.completion_tokens_details?.reasoning_tokens || (written == null ? 0 : unlisted),
      usd: usage?.cost,
    },
  };
}

function readWhole(text: string, completion: Completion): void {
  const expected = "a chat completion";
  const whole = parsedReply(text, completionSchema, expected);
  const [choice] = whole.choices;
  if (!choice) throw new UnreadableReply(expected, text);
  addMessage(completion, choice.message);
  Object.assign(completion, { finish: choice.finish_reason, usage: whole.usage });
}

async function readStream(response: Posted, completion: Completion, onText: (soFar: string) => void): Promise<void> {
  for await (const data of eventsIn(response)) {
    const error = errorInBody(data);
    if (error) throw error;
    const chunk = chunkSchema.safeParse(data).data;
    const [choice] = chunk?.choices ?? [];
    if (choice?.delta) addMessage(completion, choice.delta);
    onText(completion.text);
    completion.finish = choice?.finish_reason ?? completion.finish;
    completion.usage = chunk?.usage ?? completion.usage;
  }
  if (!completion.finish) throw new Error(STREAM_ENDED);
}
