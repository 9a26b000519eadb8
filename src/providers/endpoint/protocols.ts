import { type Location, Problem } from "../../base/problem";
import type { AdapterSetting } from "../adapter";
import { API_LABELS, type Api, DEFAULT_API } from "../settings/options";
import { replyLimitOf } from "../settings/reply-limit";
import { isOnlyInResponses } from "../shared/generations";
import type { EndpointAddress } from "./endpoint";
import { presetOf } from "./presets";

/** The keys of `extra` that mean the same in every protocol, since each adapter translates them. */
const EVERYWHERE =
  "temperature|top_p|max_tokens|max_completion_tokens|reasoning_effort|tool_choice|parallel_tool_calls|stream";

/** The keys of `extra` that each protocol is known to take. Any other may be meant for Chat Completions. */
const KNOWN_KEYS: Record<Exclude<Api, "chat">, RegExp> = {
  responses: new RegExp(
    `^(?:${EVERYWHERE}|response_format|verbosity|service_tier|store|metadata|user|safety_identifier|prompt_cache_\\w+|reasoning|text|include|truncation|max_output_tokens)$`,
  ),
  messages: new RegExp(`^(?:${EVERYWHERE}|stop|top_k|thinking|output_config|metadata|service_tier|cache_control)$`),
  gemini: new RegExp(
    `^(?:${EVERYWHERE}|response_format|stop|top_k|seed|n|\\w+_penalty|generationConfig|safetySettings|toolConfig)$`,
  ),
};

/** Responses refuses a lower limit on a reply. */
const LEAST_IN_RESPONSES = 16;

/**
 * The protocol in which a model is called: the one that it names, else the `preferred` one if the service speaks that,
 * else the service's own for that model.
 */
export function apiFor(
  setting: AdapterSetting,
  { preset }: EndpointAddress,
  preferred: Api | undefined,
  location: Location | undefined,
): Api {
  const { api, name = "" } = setting;
  const { label, apis, apiFor: ofService, cloud } = presetOf(preset);
  if (cloud && !cloud.models.names.test(name))
    throw new Problem(
      `On ${label}, Burnish calls ${cloud.models.said}, by a name such as ${cloud.models.example}. For "${name}", give the "baseUrl" of an OpenAI-compatible route in place of "provider".`,
      location,
    );
  const speaks = (each: Api): boolean => apis?.includes(each) ?? true;
  if (api !== undefined && !speaks(api))
    throw new Problem(
      `${label} does not speak ${API_LABELS[api]}. Remove "api", set it to ${apis?.join(" or ")}, or give the model its "provider" or "baseUrl".`,
      location,
    );
  if (api !== undefined) return api;
  // In a cloud, each model has one protocol.
  if (preferred !== undefined && !cloud && speaks(preferred)) return preferred;
  if (isOnlyInResponses(name) && (preset === undefined || ofService?.(name) === "responses")) return "responses";
  const own = ofService?.(name) ?? DEFAULT_API;
  return speaks("chat") && needsChat(setting, own) ? "chat" : own;
}

/** Whether the model has a setting that only Chat Completions is sure to carry. */
function needsChat(setting: AdapterSetting, api: Api): boolean {
  const { stop, responseFormat, extra = {} } = setting;
  if (api === "chat") return true;
  const limit = replyLimitOf(setting) ?? LEAST_IN_RESPONSES;
  if (api === "responses" && (stop !== undefined || limit < LEAST_IN_RESPONSES)) return true;
  if (api === "messages" && responseFormat === "json_object") return true;
  return Object.keys(extra).some((key) => !KNOWN_KEYS[api].test(key));
}
