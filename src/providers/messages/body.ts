import type { Tool, ToolChoice } from "@anthropic-ai/sdk/resources/messages";
import { mergedWith, type NativeSettings, nativeSettingsOf, unlessEmpty } from "../http/native-settings";
import type { BodyWriter } from "../http/protocol";
import type { ToolSpec } from "../provider";
import { defaultLimitOf } from "./limits";
import { supportedSchema } from "./schema";
import { thinkingOf } from "./thinking";
import { turnsOf } from "./turns";

const FORMAT = { name: "output_config.format", alias: /output.format|structured output/i };
const CACHE_MARK = { name: "cache_control", alias: /prompt caching/i, remedy: null };

/** The body of a Messages request. */
export const messagesBody: BodyWriter = async (request, { model, negotiation, streams }) => {
  const settings = nativeSettingsOf(request, negotiation);
  const { format, extra } = settings;
  const limit = settings.maxTokens ?? defaultLimitOf(model);
  const sampling = {
    top_p: negotiation.offer("top_p", settings.topP),
    temperature: negotiation.offer("temperature", settings.temperature),
  };
  // A probe's few tokens leave no room to think.
  const { thinking, effort } = request.probe ? {} : thinkingOf(model, settings, limit, negotiation);
  const schema = typeof format === "object" ? negotiation.offer(FORMAT, supportedSchema(format.schema)) : undefined;
  const body = {
    model,
    max_tokens: limit,
    ...(await turnsOf(request, negotiation.offer(CACHE_MARK, request.sharedPrefix))),
    tools: request.tools?.length ? request.tools.map(toolOf) : undefined,
    tool_choice: toolChoiceOf(settings),
    ...sampling,
    stop_sequences: settings.stop,
    thinking,
    output_config: unlessEmpty({ effort, format: schema && { type: "json_schema", schema } }),
    stream: streams || undefined,
  };
  return mergedWith(body, request.probe ? { ...extra, thinking: null } : extra);
};

function toolOf({ name, description, parameters, strict }: ToolSpec): Tool {
  const schema = strict ? supportedSchema(parameters) : parameters;
  return {
    name,
    description: description || undefined,
    input_schema: { ...schema, type: "object" },
    strict: strict || undefined,
  };
}

function toolChoiceOf({ toolChoice, parallelToolCalls }: NativeSettings): ToolChoice | undefined {
  const oneAtATime = parallelToolCalls === false ? { disable_parallel_tool_use: true } : undefined;
  if (toolChoice === "none") return { type: "none" };
  if (typeof toolChoice === "object") return { type: "tool", ...toolChoice, ...oneAtATime };
  return (toolChoice ?? oneAtATime) && { type: toolChoice === "required" ? "any" : "auto", ...oneAtATime };
}
