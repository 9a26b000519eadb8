import { unflattened } from "../../../base/dotted-path";
import { isObject, type Json, type JsonObject, parsedIfStructure } from "../../../base/json";
import { fieldOf, type LoggedCall, objectOf, objectsOf, type TraceSpan, UnreadableCall } from "../format";
import { fromAiSdkMessages } from "../messages";
import { withoutDefaults } from "./langfuse";

/** The ways in which instrumentation puts a model call into a span's attributes. */

const CHAT_OPERATIONS = ["chat", "generate_content"];

/** `undefined` for a span that is no call to a chat model. */
export function callIn(attributes: JsonObject): TraceSpan["call"] {
  const { "openinference.span.kind": kind, "gen_ai.operation.name": operation } = attributes;
  if (kind !== undefined && kind !== "LLM") return undefined;
  if (attributes["ai.prompt.messages"]) return () => fromAiSdk(attributes);
  if (attributes["langfuse.observation.type"] === "generation" && attributes["langfuse.observation.input"])
    return () => fromLangfuse(attributes);
  if (kind === "LLM" && !attributes["gen_ai.input.messages"]) return () => fromOpenInference(attributes);
  const isChat = CHAT_OPERATIONS.includes(String(operation ?? attributes["llm.request.type"]));
  return isChat || (operation === undefined && attributes["gen_ai.input.messages"])
    ? () => fromGenAi(attributes)
    : undefined;
}

/** OpenTelemetry's own conventions, and the numbered attributes that OpenLLMetry writes. */
function fromGenAi(attributes: JsonObject): LoggedCall {
  const listed = (current: string, older: string): Json[] => {
    const value = fieldOf(attributes, current);
    if (typeof value === "string")
      throw new UnreadableCall("its messages are cut off. Raise OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT");
    return value ? objectsOf(value) : objectsOf(unflattened(attributes, older)).map((message) => ({ message }));
  };
  const messages = listed("gen_ai.input.messages", "gen_ai.prompt");
  if (messages.length === 0)
    throw new UnreadableCall(
      "its span has no messages. Set OTEL_SEMCONV_STABILITY_OPT_IN=gen_ai_latest_experimental and OTEL_INSTRUMENTATION_GENAI_CAPTURE_MESSAGE_CONTENT=SPAN_ONLY",
    );
  const system = fieldOf(attributes, "gen_ai.system_instructions");
  const instructions = system ? [{ role: "system", [Array.isArray(system) ? "parts" : "content"]: system }] : [];
  const functions = objectsOf(unflattened(attributes, "llm.request.functions")).map((tool) => ({
    ...tool,
    parameters: parsedIfStructure(tool.parameters ?? {}),
  }));
  const tools = fieldOf(attributes, "gen_ai.tool.definitions") ?? functions;
  const output = listed("gen_ai.output.messages", "gen_ai.completion").slice(0, 1);
  return withGenAiSettings(attributes, [...instructions, ...messages], objectsOf(tools), output[0]);
}

function withGenAiSettings(
  attributes: JsonObject,
  input: Json | undefined,
  tools: readonly Json[],
  output: Json | undefined,
): LoggedCall {
  const { model, stop_sequences: stop, max_tokens: limit, ...settings } = objectOf(attributes, "gen_ai.request");
  const vendor = String(fieldOf(attributes, "gen_ai.provider.name", "gen_ai.system") ?? "")
    .toLowerCase()
    .split(".")[0];
  return {
    input,
    output,
    model: model ?? attributes["gen_ai.response.model"],
    vendor: vendor || undefined,
    settings: {
      ...settings,
      ...(limit && { [vendor === "openai" ? "max_completion_tokens" : "max_tokens"]: limit }),
      ...(stop && { stop }),
      ...(tools.length > 0 && { tools: [...tools] }),
      ...(attributes["gen_ai.output.type"] === "json" && { response_format: { type: "json_object" } }),
    },
  };
}

function fromAiSdk(attributes: JsonObject): LoggedCall {
  const tools = [fieldOf(attributes, "ai.prompt.tools") ?? []].flat().map(parsedIfStructure);
  const calls = objectsOf(fieldOf(attributes, "ai.response.toolCalls")).map((call) => ({ ...call, type: "tool-call" }));
  const text = attributes["ai.response.text"] ?? attributes["ai.response.object"] ?? "";
  const output = { role: "assistant", content: [{ type: "text", text }, ...calls] };
  return withGenAiSettings(attributes, fromAiSdkMessages(fieldOf(attributes, "ai.prompt.messages")), tools, output);
}

function fromLangfuse(attributes: JsonObject): LoggedCall {
  return {
    input: attributes["langfuse.observation.input"],
    output: fieldOf(attributes, "langfuse.observation.output"),
    model: fieldOf(attributes, "langfuse.observation.model.name"),
    settings: withoutDefaults(objectOf(attributes, "langfuse.observation.model.parameters")),
  };
}

function fromOpenInference(attributes: JsonObject): LoggedCall {
  // Phoenix lists the messages, each with dotted keys of its own.
  const listed = (key: string, inner: string): Json[] =>
    objectsOf(unflattened(attributes, key)).map((item) => unflattened(item, inner) ?? null);
  const [said] = listed("llm.output_messages", "message");
  const whole = fieldOf(attributes, "input.value");
  const settings = objectOf(attributes, "llm.invocation_parameters");
  const call = {
    output: said ? { message: said } : fieldOf(attributes, "output.value"),
    model: fieldOf(settings, "model") ?? fieldOf(attributes, "llm.model_name"),
    vendor: fieldOf(attributes, "llm.provider", "llm.system"),
  };
  // An SDK's instrumentation keeps the very request. A framework's keeps its own arguments there.
  if (isObject(whole) && whole.model) return { ...call, input: whole };
  const messages = listed("llm.input_messages", "message").map((message) => ({ message }));
  const isHidden = whole === "__REDACTED__" && messages.length === 0;
  if (isHidden) throw new UnreadableCall("its messages are hidden. Turn off OPENINFERENCE_HIDE_INPUTS");
  const tools = objectsOf(unflattened(attributes, "llm.tools")).flatMap(
    (tool) => fieldOf(tool, "tool.json_schema") ?? [],
  );
  return { ...call, input: messages, settings: { ...(tools.length > 0 && { tools: tools }), ...settings } };
}
