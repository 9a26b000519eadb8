import { asText, isObject, type Json, type JsonObject, parseJson } from "../../../base/json";
import { Problem } from "../../../base/problem";
import type { Answer } from "../../../providers/answer";
import type { ToolSpec } from "../../../providers/provider";
import type { Api } from "../../../providers/settings/options";
import { child, type ImportNode, locationOf, valueAt } from "../entry";
import { followedItems, type ImportContext, isReference, whyUnread } from "./files";

/** A provider's tools, and a reply with tool calls as promptfoo hands it to assertions. */

export interface ProviderTools {
  tools: ToolSpec[];
  /** The tools that the provider runs itself, such as a web search, as they are written. */
  hosted: JsonObject[];
}

/** Reads tools in the form of OpenAI, Anthropic, Gemini or Bedrock. */
export async function toolsIn(list: ImportNode, { folder, notices }: ImportContext): Promise<ProviderTools> {
  const read: ProviderTools = { tools: [], hosted: [] };
  for (const item of await followedItems(list, folder)) {
    if (isReference(item.value)) {
      const why = whyUnread(item.value) ?? "it is neither YAML nor JSON";
      notices.add(locationOf(item), `The tools of ${item.value} are not sent: ${why}.`);
      continue;
    }
    const declared = child(item, "functionDeclarations").value ?? child(item, "function_declarations").value;
    for (const tool of [
      declared ?? child(item, "function").value ?? child(item, "toolSpec").value ?? item.value,
    ].flat()) {
      if (!isObject(tool)) throw new Problem('A tool must be a map with a "name".', locationOf(item));
      const {
        name,
        description,
        type = "function",
        strict,
        parameters = tool.input_schema ?? valueAt(tool, ["inputSchema", "json"]),
      } = tool;
      if (typeof name !== "string" || (type !== "function" && type !== "custom")) read.hosted.push(tool);
      else
        read.tools.push({
          name,
          description: asText(description ?? ""),
          parameters: isObject(parameters) ? inLowerCase(parameters) : { type: "object", properties: {} },
          ...(typeof strict === "boolean" && { strict }),
        });
    }
  }
  return read;
}

/** Gemini spells a schema's types in capitals. */
function inLowerCase(schema: JsonObject): JsonObject {
  return JSON.parse(JSON.stringify(schema).replace(/(?<="type":")[A-Z]+(?=")/g, (type) => type.toLowerCase()));
}

/** `functions` is the older form of Chat Completions' `tools`. */
export type CallForm = Api | "functions";

/** A reply that calls tools, in the form of its protocol. */
export function outputOfCalls({ text, calls = [] }: Answer, form: CallForm): Json {
  const joined = (items: JsonObject[], between: string): string =>
    [text, ...items.map(asText)].filter(Boolean).join(between);
  const functions = calls.map(({ name, args }) => ({ name, arguments: args }));
  const inputOf = (args: string): Json => parseJson(args) ?? args;
  switch (form) {
    case "messages":
      return joined(
        calls.map(({ id, name, args }) => ({ type: "tool_use", id, name, input: inputOf(args) })),
        "\n\n",
      );
    case "responses":
      return joined(
        calls.map(({ id }, at) => ({ type: "function_call", call_id: id, ...functions[at] })),
        "\n",
      );
    case "gemini":
      return [
        ...(text ? [{ text }] : []),
        ...calls.map(({ name, args }) => ({ functionCall: { name, args: inputOf(args) } })),
      ];
    case "functions": {
      const [first = null] = functions;
      return text ? { role: "assistant", content: text, function_call: first } : first;
    }
    case "chat": {
      const listed = calls.map(({ id }, at) => ({ id, type: "function", function: functions[at] ?? null }));
      return text ? { role: "assistant", content: text, tool_calls: listed } : listed;
    }
  }
}
