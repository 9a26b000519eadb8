import { isObject, type Json, type JsonObject } from "../../base/json";
import { exactNumber, exactText, isMarked, markedIfStructure } from "../../base/large-integers";
import type { RecordedCall } from "../case";
import { asMessagesRequest } from "./claude";
import { fieldOf, type LoggedCall, objectsOf, UnreadableCall } from "./format";
import { chatMessagesOf } from "./messages";

/** Puts a logged call back into the bodies that were on the wire, as far as its trace allows. */

const NUMBERS =
  "temperature top_p top_k seed n frequency_penalty presence_penalty max_tokens max_completion_tokens max_output_tokens".split(
    " ",
  );
/** The keys of a request that tools log beside its messages, among keys of their own. */
const SETTINGS = [
  ...NUMBERS,
  ..."tools tool_choice parallel_tool_calls response_format text stop stop_sequences logit_bias".split(" "),
  ..."reasoning reasoning_effort verbosity thinking output_config system instructions previous_response_id".split(" "),
];
/** Arguments of an SDK that are no part of a body. Its headers may hold a key. */
const SDK_ARGUMENTS = /^(?:extra_(?:headers|query|body)|timeout|headers|api_key|base_url|langsmith_extra|betas)$/;
/** How Python's SDKs print an argument that was not given. */
const NOT_GIVEN = /^(?:NOT_GIVEN|<(?:openai|anthropic)\.\S*(?:Omit|NotGiven) object.*>)$/;

export function wireCallOf(logged: LoggedCall): Pick<RecordedCall, "api" | "request" | "response"> & { model?: Json } {
  const { output, model, vendor } = logged;
  const given = bodyOf(logged);
  const named: JsonObject = { ...(model !== undefined && { model }), ...given };
  const response = responseOf(output);
  if (given.contents) return { api: "gemini", ...asGeminiRequest(named), response };

  const list = [given.messages, given.input].find(Array.isArray);
  // Chat Completions has no item without a role, and nests a tool under `function`.
  const isOfResponses =
    given.messages === undefined ||
    given.instructions !== undefined ||
    objectsOf(list).some(({ type, role }) => role === undefined && /^(?:function_call|reasoning)/.test(String(type))) ||
    objectsOf(list).some(({ content }) => objectsOf(content).some(({ type }) => type === "input_text")) ||
    fieldOf(logged.settings, "object") === "response";
  if (isOfResponses) {
    const { messages, max_tokens, ...rest } = named;
    const request = { ...(max_tokens && { max_output_tokens: max_tokens }), ...rest, input: list ?? given.input ?? "" };
    return { api: "responses", request, response };
  }

  const tools = objectsOf(given.tools).map((tool) => chatToolOf(tool));
  const request = { ...named, messages: chatMessagesOf(list ?? []), ...(tools.length > 0 && { tools }) };
  const isOfClaude =
    given.system !== undefined ||
    tools.some(({ input_schema }) => input_schema) ||
    fieldOf(output, "stop_reason") !== undefined ||
    vendor === "anthropic" ||
    (vendor === undefined && !response?.choices && /^claude-/.test(String(named.model)));
  return isOfClaude
    ? { api: "messages", request: asMessagesRequest(request), response }
    : { api: "chat", request, response };
}

function bodyOf({ input: logged, settings = {} }: LoggedCall): JsonObject {
  if (logged === undefined) throw new UnreadableCall("it has no messages. Have your tracing keep the content");
  const input = markedIfStructure(logged);
  if (typeof input === "string")
    throw new UnreadableCall(
      /^\s*[[{]+'/.test(input)
        ? "its request is written as Python prints it. Export it as JSON"
        : /^\s*[[{]/.test(input)
          ? "its request is cut off, as a spreadsheet does to a long cell. Use the export as it came"
          : "it has a text in place of messages. Log the request",
    );
  const whole = isObject(input) ? input : { messages: input };
  const entries = [
    ...SETTINGS.filter((key) => key in settings).map((key): [string, Json | undefined] => [key, settings[key]]),
    ...Object.entries(whole).filter(([key]) => !SDK_ARGUMENTS.test(key)),
    ...Object.entries(isObject(whole.extra_body) ? whole.extra_body : {}),
  ].flatMap(([key, value]): [string, Json][] => {
    if (value === undefined || value === null || (typeof value === "string" && NOT_GIVEN.test(value))) return [];
    if (!NUMBERS.includes(key) || isMarked(value)) return [[key, value]];
    if (typeof value === "string" && /\d/.test(value) && Number.isNaN(Number(value)))
      throw new UnreadableCall(`its "${key}" is not a plain number. Write it with a decimal point, and no separators`);
    // A table has every number as text, and Langfuse writes "Infinity" for no limit.
    return value !== "" && Number.isFinite(Number(value)) ? [[key, exactNumber(String(value))]] : [];
  });
  const body: JsonObject = Object.fromEntries(entries);
  // LangChain logs a batch of one conversation.
  if (Array.isArray(body.messages) && body.messages.length === 1 && Array.isArray(body.messages[0]))
    body.messages = body.messages[0];
  const isAsked = [body.messages, body.contents].some((list) => list && (!Array.isArray(list) || list.length > 0));
  if (isAsked && (body.contents || Array.isArray(body.messages))) return body;
  if (typeof body.input === "string" || objectsOf(body.input).length > 0) return body;
  throw new UnreadableCall("its request has no messages. Log the body that was sent");
}

/** Conventions list a tool's name and parameters flat. Claude's own tools are kept. */
function chatToolOf(tool: JsonObject): JsonObject {
  const { type = "function", inputSchema, parameters = inputSchema, ...named } = tool;
  if (type !== "function" || tool.function || tool.input_schema) return tool;
  return { type, function: { ...named, ...(parameters && { parameters }) } };
}

/** Gemini's SDKs take `config`, which the protocol splits in two. Its model is in the address. */
function asGeminiRequest({ model, config, contents, ...rest }: JsonObject): { request: JsonObject; model?: Json } {
  const camelCased = Object.entries(isObject(config) ? config : {}).flatMap(([key, value]) =>
    value === null ? [] : [[key.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase()), value]],
  );
  const { systemInstruction, tools, toolConfig, safetySettings, httpOptions, automaticFunctionCalling, ...generation } =
    Object.fromEntries(camelCased) as JsonObject;
  const asContent = (value: Json): Json => (typeof value === "string" ? { parts: [{ text: value }] } : value);
  const request = {
    ...rest,
    contents: [contents ?? []].flat().map(asContent),
    ...(systemInstruction && { systemInstruction: asContent(systemInstruction) }),
    ...(tools && { tools }),
    ...(toolConfig && { toolConfig }),
    ...(safetySettings && { safetySettings }),
    ...(Object.keys(generation).length > 0 && { generationConfig: generation }),
  };
  return { request, model };
}

/** A reply in the shape of one of the protocols. Tools log its body, its choices, its message or only its text. */
function responseOf(logged: Json | undefined): JsonObject | undefined {
  if (logged === undefined || logged === null) return undefined;
  if (isObject(logged) && logged.error && !logged.choices) return undefined;
  if (isObject(logged) && (logged.choices || logged.candidates || logged.stop_reason || logged.object === "response"))
    return logged;
  const generated = fieldOf(logged, "generations.0.0.message", "generations.0.0.text", "generations.0.message");
  const items = [generated ?? logged].flat();
  const isMessage = (item: Json): boolean =>
    isObject(item) && ["role", "message", "kwargs", "call_id", "summary"].some((key) => key in item);
  if (items.length > 0 && items.every(isMessage)) return { output: chatMessagesOf(items) };
  return { output: [{ role: "assistant", content: exactText(generated ?? logged) }] };
}
