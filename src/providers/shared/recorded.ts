import { isObject, type JsonObject } from "../../base/json";
import type { ProviderRequest } from "../provider";
import type { Api } from "../settings/options";
import { LIMIT_KEYS, limitIn, withLimit } from "../settings/reply-limit";

/** What may change in a recorded request when it is sent again. */

const LIMIT_KEY = { chat: "max_completion_tokens", responses: "max_output_tokens", messages: "max_tokens" };

export function recordedLimitOf(body: JsonObject): number | undefined {
  const ofGemini = isObject(body.generationConfig) ? body.generationConfig.maxOutputTokens : undefined;
  return typeof ofGemini === "number" ? ofGemini : limitIn(body);
}

/**
 * The recorded body, for this model. A limit on the reply is set only where the suite or a cap needs one. A stream of
 * Chat Completions is asked for its usage, without which reasoning would be billed and not counted.
 */
export function replayedBody(
  { api, body }: { api: Api; body: JsonObject },
  model: string,
  { maxTokens }: ProviderRequest,
): JsonObject {
  const named = api === "gemini" ? body : { ...body, model };
  const counted =
    api === "chat" && body.stream === true
      ? { ...named, stream_options: { ...objectAt(body, "stream_options"), include_usage: true } }
      : named;
  if (maxTokens === undefined || maxTokens === recordedLimitOf(body)) return counted;
  if (api === "gemini")
    return { ...counted, generationConfig: { ...objectAt(body, "generationConfig"), maxOutputTokens: maxTokens } };
  return LIMIT_KEYS.some((key) => typeof body[key] === "number")
    ? withLimit(counted, maxTokens)
    : { ...counted, [LIMIT_KEY[api]]: maxTokens };
}

function objectAt(body: JsonObject, key: string): JsonObject {
  return isObject(body[key]) ? body[key] : {};
}
