import { Stream } from "openai/streaming";
import * as z from "zod";
import { asText, parseJson } from "../../base/json";
import type { ToolCall } from "../../runs/events";
import { CallError } from "../call-error";
import type { Posted } from "../endpoint/post";
import { estimatedReply, type ProviderRequest, type Reply } from "../provider";
import { redacted } from "../shared/secrets";
import { errorInBody } from "./errors";

const amount = z.number().min(0).nullish().catch(undefined);
// `reasoning` and `reasoning_content` stand beside the content, and are never read.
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
    prompt_tokens_details: z.object({ cached_tokens: amount }).nullish(),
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
const withCalls = z.object({ tool_calls: toolCalls });
const message = z.unknown().transform((given, context) => {
  const text = messageText.safeParse(given).data;
  if (text === undefined) context.addIssue("It is no message.");
  return { text: text ?? "", calls: withCalls.safeParse(given).data?.tool_calls ?? [] };
});
const completionSchema = z.object({ choices: z.array(z.object({ finish_reason, message })).min(1), usage });
const chunkSchema = z.object({
  choices: z.array(z.object({ finish_reason, delta: message.nullish() })).nullish(),
  usage,
});

/** Adds whole calls, or the pieces that a stream sends of them. Some servers give no id, or arguments as an object. */
function addToolCalls(calls: ToolCall[], pieces: z.infer<typeof message>["calls"]): ToolCall[] {
  for (const { index = calls.length, id, function: named, extra_content: echo } of pieces) {
    const at = id && calls[index] && calls[index].id !== id ? calls.length : Math.min(index, calls.length);
    const call = calls[at] ?? { id: id || `call_${at}`, name: "", args: "", echo };
    calls[at] = { ...call, name: call.name || (named?.name ?? ""), args: call.args + asText(named?.arguments ?? "") };
  }
  return calls;
}

/** The last word of a text, if no space has followed it yet. */
const UNFINISHED = /(?<![!-~])[!-~]+$/;

interface ReceivedReply {
  text: string;
  calls: ToolCall[];
  finish: string | null | undefined;
  usage: z.infer<typeof usage>;
}

/** Reads a completion, whole or streamed: an endpoint may send either, whatever was asked. */
export async function readReply(
  response: Posted,
  request: ProviderRequest,
  secrets: readonly string[],
): Promise<Reply> {
  const streamed = response.headers.get("content-type")?.includes("text/event-stream");
  // The word that is still being written could be the start of a secret.
  const onText = (soFar: string): void =>
    request.onText?.(redacted(secrets.length > 0 ? soFar.replace(UNFINISHED, "") : soFar, secrets, 16));
  const { text, calls, finish, usage } = streamed
    ? await readStream(new Response(response.body), onText)
    : readWhole(await response.text(), secrets);
  if (finish === "error") throw new Error("the model failed in the middle of its reply");
  if (finish === "content_filter" && text === "")
    throw new CallError("request", "The provider's content filter withheld the reply.", { lost: true });

  const estimate = estimatedReply(request, redacted(text, secrets, 16), finish === "length");
  const inputTokens = usage?.prompt_tokens ?? estimate.inputTokens;
  const written = usage?.completion_tokens ?? estimate.outputTokens;
  // Gemini and xAI bill reasoning as output, and count it only in the total.
  const unlisted =
    usage?.prompt_tokens && usage.total_tokens ? Math.max(0, usage.total_tokens - inputTokens - written) : 0;
  return {
    ...estimate,
    ...(calls.length > 0 && { calls }),
    inputTokens,
    outputTokens: written + unlisted,
    cachedTokens: Math.min(inputTokens, usage?.prompt_tokens_details?.cached_tokens ?? 0) || undefined,
    reasoningTokens: usage?.completion_tokens_details?.reasoning_tokens || unlisted || undefined,
    usd: usage?.cost ?? undefined,
  };
}

function readWhole(text: string, secrets: readonly string[]): ReceivedReply {
  const body = parseJson(text);
  const error = errorInBody(body);
  if (error) throw error;
  const completion = completionSchema.safeParse(body).data;
  const choice = completion?.choices[0];
  if (!choice) throw new Error(`the reply is not a chat completion: ${redacted(text, secrets).slice(0, 120)}`);
  return {
    text: choice.message.text,
    calls: addToolCalls([], choice.message.calls),
    finish: choice.finish_reason,
    usage: completion?.usage,
  };
}

async function readStream(response: Response, onText: (soFar: string) => void): Promise<ReceivedReply> {
  const received: ReceivedReply = { text: "", calls: [], finish: undefined, usage: undefined };
  const quiet = { logLevel: "off" } as Parameters<typeof Stream.fromSSEResponse>[2];
  for await (const data of Stream.fromSSEResponse(response, new AbortController(), quiet)) {
    const error = errorInBody(data);
    if (error) throw error;
    const chunk = chunkSchema.safeParse(data).data;
    received.text += chunk?.choices?.[0]?.delta?.text ?? "";
    addToolCalls(received.calls, chunk?.choices?.[0]?.delta?.calls ?? []);
    onText(received.text);
    received.finish = chunk?.choices?.[0]?.finish_reason ?? received.finish;
    received.usage = chunk?.usage ?? received.usage;
  }
  if (!received.finish) throw new Error("the stream ended before the reply did");
  return received;
}
