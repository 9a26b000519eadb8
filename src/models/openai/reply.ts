import { Stream } from "openai/streaming";
import * as z from "zod";
import { parseJson } from "../../base/json";
import { redacted } from "../keys";
import { CallError, type ChatRequest, estimatedReply, type Reply } from "../provider";
import { errorInBody } from "./errors";

const amount = z.number().min(0).nullish().catch(undefined);
// `reasoning` and `reasoning_content` stand beside the content, and are never read.
const words = z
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
const completionSchema = z.object({ choices: z.array(z.object({ finish_reason, message: words })).min(1), usage });
const chunkSchema = z.object({
  choices: z.array(z.object({ finish_reason, delta: words.nullish() })).nullish(),
  usage,
});

const UNFINISHED = /(?<![!-~])[!-~]+$/;

interface Said {
  text: string;
  finish: string | null | undefined;
  usage: z.infer<typeof usage>;
}

/** Reads a completion, whole or streamed: an endpoint may send either, whatever was asked. */
export async function readReply(response: Response, request: ChatRequest, key: string | undefined): Promise<Reply> {
  const streamed = response.headers.get("content-type")?.includes("text/event-stream");
  // The word that is still being written could be the start of the key.
  const hear = (sofar: string): void =>
    request.onText?.(redacted(key ? sofar.replace(UNFINISHED, "") : sofar, [key], 16));
  const { text, finish, usage } = streamed ? await readStream(response, hear) : readWhole(await response.text(), key);
  if (finish === "error") throw new Error("the model failed in the middle of its reply");
  if (finish === "content_filter" && text === "")
    throw new CallError("request", "The provider's content filter withheld the reply.", { lost: true });

  const estimate = estimatedReply(request, redacted(text, [key], 16), finish === "length");
  const inputTokens = usage?.prompt_tokens ?? estimate.inputTokens;
  const written = usage?.completion_tokens ?? estimate.outputTokens;
  // Gemini and xAI bill reasoning as output, and count it only in the total.
  const unlisted =
    usage?.prompt_tokens && usage.total_tokens ? Math.max(0, usage.total_tokens - inputTokens - written) : 0;
  return {
    ...estimate,
    inputTokens,
    outputTokens: written + unlisted,
    cachedTokens: Math.min(inputTokens, usage?.prompt_tokens_details?.cached_tokens ?? 0) || undefined,
    reasoningTokens: usage?.completion_tokens_details?.reasoning_tokens || unlisted || undefined,
    usd: usage?.cost ?? undefined,
  };
}

function readWhole(text: string, key: string | undefined): Said {
  const body = parseJson(text);
  const error = errorInBody(body);
  if (error) throw error;
  const completion = completionSchema.safeParse(body).data;
  const choice = completion?.choices[0];
  if (!choice) throw new Error(`the reply is not a chat completion: ${redacted(text, [key]).slice(0, 120)}`);
  return { text: choice.message, finish: choice.finish_reason, usage: completion?.usage };
}

async function readStream(response: Response, hear: (sofar: string) => void): Promise<Said> {
  const said: Said = { text: "", finish: undefined, usage: undefined };
  const quiet = { logLevel: "off" } as Parameters<typeof Stream.fromSSEResponse>[2];
  for await (const data of Stream.fromSSEResponse(response, new AbortController(), quiet)) {
    const error = errorInBody(data);
    if (error) throw error;
    const chunk = chunkSchema.safeParse(data).data;
    said.text += chunk?.choices?.[0]?.delta ?? "";
    hear(said.text);
    said.finish = chunk?.choices?.[0]?.finish_reason ?? said.finish;
    said.usage = chunk?.usage ?? said.usage;
  }
  if (!said.finish) throw new Error("the stream ended before the reply did");
  return said;
}
