import type { ProviderRequest } from "../provider";
import { limitIn } from "../settings/reply-limit";
import { messagesOnWire, toolsOnWire } from "./messages";
import { responseFormat } from "./response-format";

/** The parameters that a request can do without. If an error names two, the earlier is dropped first. */
export const NEGOTIABLE = [
  "max_tokens",
  "top_p",
  "temperature",
  "response_format",
  "reasoning_effort",
  "stream_options",
  "stream",
  "stop",
] as const;
export type Negotiable = (typeof NEGOTIABLE)[number];

/** OpenAI refuses these in a request that has no tools. */
const ONLY_WITH_TOOLS = ["tool_choice", "parallel_tool_calls"];

type Body = Record<string, unknown>;

/** The body of a Chat Completions request. */
export async function chatBody(model: string, request: ProviderRequest, parameters: Body): Promise<Body> {
  const messages = await messagesOnWire(request.messages);
  return withExtra({ ...request.extra, model, messages, tools: toolsOnWire(request.tools), ...parameters }, request);
}

/** The body's keys besides the model, the messages and the tools, less those that the model has refused or `extra` sets. */
export function parametersOf(
  { format, temperature, topP, maxTokens, settings = {} }: ProviderRequest,
  streams: boolean,
  refused: ReadonlySet<Negotiable> = new Set(),
): Body {
  const { extra = {} } = settings;
  const stream = ("stream" in extra ? extra.stream === true : streams && !refused.has("stream")) || undefined;
  const limit = limitIn(extra) === undefined ? maxTokens : undefined;
  const wanted: Record<Negotiable, unknown> = {
    response_format: settings.responseFormat ? { type: settings.responseFormat } : format && responseFormat(format),
    temperature,
    top_p: topP,
    max_tokens: limit,
    reasoning_effort: settings.reasoningEffort,
    stop: settings.stop,
    stream,
    stream_options: stream && { include_usage: true },
  };
  const kept = NEGOTIABLE.filter((name) => wanted[name] !== undefined && !refused.has(name) && !(name in extra));
  return {
    ...Object.fromEntries(kept.map((name) => [name, wanted[name]])),
    ...(limit !== undefined && refused.has("max_tokens") && { max_completion_tokens: limit }),
  };
}

/** The model's `extra` goes in last. A null there removes the key. */
export function withExtra(body: Body, { settings }: ProviderRequest): Body {
  const extra = Object.entries(settings?.extra ?? {});
  const hasTools = (settings?.extra?.tools === undefined ? body.tools : settings.extra.tools) ?? false;
  const merged = { ...body };
  for (const [key, value] of extra) {
    if (value === null) delete merged[key];
    else if (hasTools || !ONLY_WITH_TOOLS.includes(key)) merged[key] = value;
  }
  return merged;
}
