import OpenAI from "openai";
import * as z from "zod";
import { estimateTokens } from "../base/tokens";
import { callErrorOf, errorInBody, refusedParameter } from "./openai-errors";
import { CallError, type ChatRequest, type Provider, type Reply } from "./provider";
import { responseFormat } from "./response-format";

export interface Endpoint {
  baseUrl: string;
  key: string | undefined;
  fetch: typeof fetch;
}

const completionSchema = z.object({
  choices: z.array(
    z.object({
      finish_reason: z.string().nullish(),
      message: z.object({
        content: z.union([z.string(), z.array(z.object({ text: z.string().optional() }))]).nullish(),
        refusal: z.string().nullish(),
      }),
    }),
  ),
  usage: z.object({ prompt_tokens: z.number().nullish(), completion_tokens: z.number().nullish() }).nullish(),
});

function clientFor({ baseUrl, key, fetch }: Endpoint): OpenAI {
  const headers = {
    accept: "application/json",
    "content-type": "application/json",
    ...(key && { authorization: `Bearer ${key}` }),
  };
  return new OpenAI({
    baseURL: baseUrl,
    apiKey: "unused",
    // The gate retries and keeps time.
    maxRetries: 0,
    timeout: 2 ** 31 - 1,
    logLevel: "off",
    // The client adds headers from OPENAI_* variables, which were not meant for every endpoint. Only ours are sent.
    fetch: (url, init) => fetch(url, { ...init, headers }),
  });
}

/** Any OpenAI-compatible endpoint. */
export function openAiProvider(model: string, endpoint: Endpoint, notify: (message: string) => void): Provider {
  const client = clientFor(endpoint);
  const refused = new Set<string>();
  // Some endpoints quote the key back in their errors.
  const redact = (text: string): string => (endpoint.key ? text.replaceAll(endpoint.key, "[key]") : text);

  async function complete(request: ChatRequest, signal: AbortSignal): Promise<Reply> {
    const { messages, format, temperature, topP, maxTokens } = request;
    const parameters = {
      ...(format && { response_format: responseFormat(format) }),
      ...(!refused.has("temperature") && { temperature }),
      ...(topP !== undefined && !refused.has("top_p") && { top_p: topP }),
      ...(maxTokens !== undefined && {
        [refused.has("max_tokens") ? "max_completion_tokens" : "max_tokens"]: maxTokens,
      }),
    };
    try {
      return replyOf(await client.chat.completions.create({ model, messages, ...parameters }, { signal }), request);
    } catch (error) {
      const parameter = refusedParameter(error, Object.keys(parameters));
      if (parameter === undefined) {
        const { fault, message, waitMs } = callErrorOf(error, endpoint.baseUrl, model);
        throw new CallError(fault, redact(message), waitMs);
      }
      if (!refused.has(parameter)) {
        refused.add(parameter);
        notify(
          `${model} refuses "${parameter}", so it is ${parameter === "max_tokens" ? 'sent as "max_completion_tokens"' : "left out"}.`,
        );
      }
      return complete(request, signal);
    }
  }
  return { complete };
}

function replyOf(body: unknown, { messages }: ChatRequest): Reply {
  const completion = completionSchema.safeParse(body).data;
  const choice = completion?.choices[0];
  if (!choice) throw errorInBody(body);
  const { content, refusal } = choice.message;
  const text = (Array.isArray(content) ? content.map((piece) => piece.text ?? "").join("") : content) ?? refusal ?? "";
  return {
    text,
    cutOff: choice.finish_reason === "length",
    inputTokens:
      completion?.usage?.prompt_tokens ?? estimateTokens(messages.map((message) => message.content).join("")),
    outputTokens: completion?.usage?.completion_tokens ?? estimateTokens(text),
  };
}

/** The names of an endpoint's models, or `"needs-key"` when it asks for a key or refuses this one. */
export async function listModels(endpoint: Endpoint, signal: AbortSignal): Promise<string[] | "needs-key"> {
  try {
    return (await clientFor(endpoint).models.list({ signal })).data.map(({ id }) => id).sort();
  } catch (error) {
    if (error instanceof OpenAI.AuthenticationError || error instanceof OpenAI.PermissionDeniedError)
      return "needs-key";
    return [];
  }
}
