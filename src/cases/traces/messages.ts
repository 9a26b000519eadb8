import { isObject, type Json, type JsonObject } from "../../base/json";
import { exactText } from "../../base/large-integers";
import { fieldOf, objectsOf, UnreadableCall } from "./format";

/** Turns messages as frameworks and conventions log them into those of Chat Completions. A protocol's own are kept. */

const LANGCHAIN_ROLES = new Map([
  ["system", "system"],
  ["human", "user"],
  ["ai", "assistant"],
  ["tool", "tool"],
]);

export function chatMessagesOf(logged: readonly Json[]): JsonObject[] {
  return logged
    .flatMap((message): JsonObject[] => {
      if (!isObject(message)) throw new UnreadableCall("one of its messages is not an object");
      const ofLangChain = fromLangChain(message);
      if (ofLangChain) return [ofLangChain];
      if (objectsOf(message.parts).some(({ type }) => type !== undefined)) return fromParts(message, message.parts);
      if (objectsOf(message.content).some(({ type }) => type === "tool-call" || type === "tool-result"))
        return fromParts(message, message.content);
      return [isObject(message.message) ? fromFlat(message.message) : message];
    })
    .map((message) =>
      typeof message.role === "string" ? { ...message, role: message.role.trim().toLowerCase() } : message,
    );
}

/** The AI SDK logs every message in parts, and sends a lone text bare. */
export function fromAiSdkMessages(logged: Json | undefined): Json | undefined {
  return Array.isArray(logged)
    ? objectsOf(logged).flatMap((each) => (Array.isArray(each.content) ? fromParts(each, each.content) : [each]))
    : logged;
}

function toolCallOf(call: JsonObject): JsonObject {
  return {
    id: fieldOf(call, "id", "toolCallId") ?? "",
    type: "function",
    function: {
      name: fieldOf(call, "function.name", "name", "toolName") ?? "",
      arguments: exactText((isObject(call.function) ? call.function : call).arguments ?? call.args ?? call.input ?? {}),
    },
  };
}

function messageOf(role: Json, content: Json, calls: readonly JsonObject[], answered?: Json): JsonObject {
  return {
    role,
    content: calls.length > 0 && content === "" ? null : content,
    ...(calls.length > 0 && { tool_calls: calls.map(toolCallOf) }),
    ...(answered && { tool_call_id: answered }),
  };
}

/** LangChain serializes a message as a constructor call, as `{ type, data }`, or as its fields. */
function fromLangChain(message: JsonObject): JsonObject | undefined {
  const fields = [message.kwargs, message.data].find(isObject) ?? message;
  const kind = Array.isArray(message.id) ? message.id.at(-1) : message.type;
  const role = LANGCHAIN_ROLES.get(
    String(kind)
      .replace(/Message(?:Chunk)?$/, "")
      .toLowerCase(),
  );
  if (role === undefined) return undefined;
  const calls = objectsOf(fields.tool_calls);
  // A message from Claude has its tool calls in its content too.
  const content = Array.isArray(fields.content)
    ? contentOf(fields.content.filter((part) => !isObject(part) || part.type !== "tool_use"))
    : (fields.content ?? "");
  return messageOf(role, content, calls, fields.tool_call_id);
}

/** OpenTelemetry's `parts`, and the AI SDK's content. Each tool result is a message of its own. */
function fromParts({ role = "user" }: JsonObject, listed: Json | undefined): JsonObject[] {
  const parts = objectsOf(listed);
  const results = parts.filter(({ type }) => type === "tool_call_response" || type === "tool-result");
  const calls = parts.filter(({ type }) => type === "tool_call" || type === "tool-call");
  const others = parts.filter((part) => !results.includes(part) && !calls.includes(part));
  return [
    ...results.map((part) => {
      const result = part.response ?? part.result ?? (isObject(part.output) ? part.output.value : part.output);
      return messageOf("tool", exactText(result ?? ""), [], fieldOf(part, "id", "toolCallId"));
    }),
    ...(others.length + calls.length > 0 ? [messageOf(role, contentOf(others), calls)] : []),
  ];
}

/** A message that was spread over a span's attributes, as OpenInference and OpenLLMetry do. */
function fromFlat({ role = "user", content, contents, tool_calls, tool_call_id }: JsonObject): JsonObject {
  const parts = objectsOf(contents)
    .map(({ message_content }) => message_content ?? null)
    .filter((part) => isObject(part) && part.type !== "tool_use");
  const calls = objectsOf(tool_calls).map((call) => (isObject(call.tool_call) ? call.tool_call : call));
  return messageOf(role, content ?? contentOf(parts), calls, tool_call_id);
}

function contentOf(parts: readonly Json[]): Json {
  const blocks = parts.flatMap((part): JsonObject[] => {
    if (!isObject(part)) return [{ type: "text", text: exactText(part) }];
    if (part.type === "text") return [{ type: "text", text: part.text ?? part.content ?? "" }];
    if (part.type === "reasoning" || part.type === "thinking") return [];
    const inline = part.modality === "image" && part.content && `data:${part.mime_type};base64,${part.content}`;
    const url =
      fieldOf(part, "image_url.url", "image.image.url") ?? (part.modality === "image" && (part.uri ?? inline));
    if (typeof url === "string") return [{ type: "image_url", image_url: { url } }];
    throw new UnreadableCall(`a message has a part of the type "${part.type}", which cannot be sent again`);
  });
  const [only] = blocks;
  return blocks.length > 1 || only?.type === "image_url" ? blocks : (only?.text ?? "");
}
