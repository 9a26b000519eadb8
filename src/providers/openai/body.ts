import { presetOf } from "../endpoint/presets";
import { Negotiation } from "../http/negotiation";
import type { BodyWriter, WireBody } from "../http/protocol";
import type { ProviderRequest } from "../provider";
import { limitIn } from "../settings/reply-limit";
import { cacheMarkFor } from "./cache-mark";
import { messagesOnWire, toolsOnWire } from "./messages";
import { responseFormat } from "./response-format";

/** OpenAI refuses these in a request that has no tools. */
const ONLY_WITH_TOOLS = ["tool_choice", "parallel_tool_calls"];

/** The body of a Chat Completions request. */
export const chatBody: BodyWriter = async (given, options) => {
  const { model, endpoint, negotiation, streams } = options;
  const { inChat = {} } = presetOf(endpoint.preset);
  const request = { ...given };
  if (given.format && inChat.schemas === "anthropic") {
    const { supportedSchema } = await import("../messages/schema");
    request.format = {
      ...given.format,
      schema: supportedSchema(given.format.schema),
      strict: true,
      fromCode: undefined,
    };
  }
  const parameters = parametersOf(request, streams, negotiation);
  const mark = cacheMarkFor(request, options);
  const messages = await messagesOnWire(request, mark?.onBlock, inChat);
  const body = { ...request.extra, model, messages, tools: toolsOnWire(request.tools), ...parameters, ...mark?.inBody };
  return withExtra(body, request);
};

/** The body's keys besides the model, the messages and the tools, less those that the model has refused or `extra` sets. */
export function parametersOf(
  { format, temperature, topP, maxTokens, settings = {} }: ProviderRequest,
  streams: boolean,
  negotiation = new Negotiation(),
): WireBody {
  const { extra = {} } = settings;
  const parameters: WireBody = {};
  const offer = (name: string, value: unknown, remedy?: string): void => {
    const sent = name in extra ? undefined : negotiation.offer({ name, remedy }, value);
    if (sent !== undefined) parameters[name] = sent;
  };
  const limit = limitIn(extra) === undefined ? maxTokens : undefined;
  offer("max_tokens", limit, 'sent as "max_completion_tokens"');
  offer("top_p", topP);
  offer("temperature", temperature);
  offer(
    "response_format",
    settings.responseFormat ? { type: settings.responseFormat } : format && responseFormat(format),
  );
  offer("reasoning_effort", settings.reasoningEffort);
  offer("stream_options", streams ? { include_usage: true } : undefined);
  if (streams) parameters.stream = true;
  offer("stop", settings.stop);
  if (limit !== undefined && negotiation.hasRefused("max_tokens")) parameters.max_completion_tokens = limit;
  return parameters;
}

/** The model's `extra` goes in last. A null there removes the key. */
export function withExtra(body: WireBody, { settings }: ProviderRequest): WireBody {
  const extra = Object.entries(settings?.extra ?? {});
  const hasTools = (settings?.extra?.tools === undefined ? body.tools : settings.extra.tools) ?? false;
  const merged = { ...body };
  for (const [key, value] of extra) {
    if (value === null) delete merged[key];
    else if (hasTools || !ONLY_WITH_TOOLS.includes(key)) merged[key] = value;
  }
  return merged;
}
