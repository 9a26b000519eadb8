import { asText, isObject, type Json, type JsonObject, parseJson } from "../../base/json";
import { fieldOf, objectsOf } from "./format";

/** The protocol needs a limit, and not every trace keeps the one that was sent. */
const USUAL_MAX_TOKENS = 4096;

/** A call to Claude in its own protocol again. Tools log its system prompt as a message, or all of it in OpenAI's form. */
export function asMessagesRequest({ messages, tools, stop, max_completion_tokens, ...rest }: JsonObject): JsonObject {
  const isSystem = ({ role }: JsonObject): boolean => role === "system" || role === "developer";
  const systems = objectsOf(messages).filter(isSystem);
  const turns: JsonObject[] = [];
  let results: Json[] | undefined;
  for (const message of objectsOf(messages).filter((each) => !isSystem(each))) {
    if (message.role !== "tool") {
      results = undefined;
      turns.push(turnOf(message));
      continue;
    }
    if (!results) {
      results = [];
      turns.push({ role: "user", content: results });
    }
    results.push({ type: "tool_result", tool_use_id: message.tool_call_id ?? "", content: message.content ?? "" });
  }
  const system = systems.length === 1 ? systems[0]?.content : systems.flatMap(({ content }) => blocksOf(content));
  return {
    max_tokens: max_completion_tokens ?? USUAL_MAX_TOKENS,
    ...(systems.length > 0 && system && { system }),
    ...(stop && { stop_sequences: [stop].flat() }),
    ...rest,
    messages: turns,
    ...(tools && { tools: objectsOf(tools).map(toolOf) }),
  };
}

function blocksOf(content: Json | undefined): Json[] {
  if (!Array.isArray(content)) return content ? [{ type: "text", text: content }] : [];
  return content.map((block): Json => {
    const url = fieldOf(block, "image_url.url");
    if (typeof url !== "string") return block;
    const [, media_type, data] = /^data:([^;]+);base64,(.*)$/s.exec(url) ?? [];
    return { type: "image", source: media_type && data ? { type: "base64", media_type, data } : { type: "url", url } };
  });
}

function turnOf({ role = "user", content = "", tool_calls }: JsonObject): JsonObject {
  const uses = objectsOf(tool_calls).map((call) => ({
    type: "tool_use",
    id: call.id ?? "",
    name: fieldOf(call, "function.name") ?? "",
    input: parseJson(asText(fieldOf(call, "function.arguments") ?? {})) ?? {},
  }));
  return {
    role,
    content: uses.length === 0 && typeof content === "string" ? content : [...blocksOf(content), ...uses],
  };
}

function toolOf(tool: JsonObject): JsonObject {
  if (!isObject(tool.function)) return tool;
  const { parameters = { type: "object" }, ...named } = tool.function;
  return { ...named, input_schema: parameters };
}
