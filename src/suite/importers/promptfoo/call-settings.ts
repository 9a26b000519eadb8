import * as z from "zod";
import { isObject, type JsonObject } from "../../../base/json";
import type { ChatRequest, ToolSpec } from "../../../providers/provider";
import type { ModelSetting } from "../../../providers/settings/schema";
import { anyValue, child, type ImportNode, locationOf, parsed, valueAt } from "../entry";
import { followed, type ImportContext } from "./files";
import { type CallForm, toolsIn } from "./tools";

/** What a provider's `config` adds to each request, besides the model's own settings. */
export interface ProviderCall {
  format?: ChatRequest["format"];
  tools: ToolSpec[];
  form: CallForm;
  /** A system message that is sent apart from the prompt. */
  instructions?: string;
  /** The provider's own transform of every output. */
  transform?: string;
}

export const callKeys = {
  response_format: anyValue,
  output_format: anyValue,
  tools: anyValue,
  functions: anyValue,
  instructions: z.string().optional(),
  systemInstruction: anyValue,
};

/** The value of a key of `config`, which the prompt's own `config` may replace. */
export type ConfigKey = (key: string) => ImportNode;

export async function callSettingsOf(
  at: ConfigKey,
  api: ModelSetting["api"],
  context: ImportContext,
): Promise<{ call: ProviderCall; model: ModelSetting }> {
  const isLegacy = at("tools").value === undefined && at("functions").value !== undefined;
  const { tools, hosted } = await toolsIn(at(isLegacy ? "functions" : "tools"), context);
  // A model's `extra` would replace the other tools.
  const sendsHosted = hosted.length > 0 && tools.length === 0 && api !== undefined;
  if (hosted.length > 0 && !sendsHosted)
    context.notices.add(locationOf(at("tools")), "The tools that the provider runs itself are not sent.");
  const named = at(at("output_format").value === undefined ? "response_format" : "output_format");
  const format = await followed(named, context.folder);
  const isJsonMode = valueAt(format.value, ["type"]) === "json_object";
  return {
    call: {
      format: isJsonMode ? undefined : await formatOf(format, context),
      tools,
      form: isLegacy ? "functions" : (api ?? "chat"),
      instructions: instructionsOf(at, api, context),
    },
    model: { ...(isJsonMode && { responseFormat: "json_object" }), ...(sendsHosted && { extra: { tools: hosted } }) },
  };
}

/** Responses and Gemini each have a key for the system message, which no other protocol reads. */
function instructionsOf(at: ConfigKey, api: ModelSetting["api"], { notices }: ImportContext): string | undefined {
  let instructions: string | undefined;
  for (const [key, reader] of Object.entries({ instructions: "responses", systemInstruction: "gemini" })) {
    const node = at(key);
    if (node.value === undefined) continue;
    const parts = z.array(z.object({ text: z.string() })).safeParse(child(node, "parts").value).data;
    const text = parts?.map((part) => part.text).join("\n") ?? parsed(node, z.string());
    const why =
      api !== reader ? "this model's protocol has no such key" : /^file:|\{[{%]/.test(text) && "it is not plain text";
    if (why) notices.add(locationOf(node), `"${key}" is not sent: ${why}. Move it into the prompt.`);
    else instructions = text;
  }
  return instructions;
}

async function formatOf(format: ImportNode, { folder, notices }: ImportContext): Promise<ChatRequest["format"]> {
  if (format.value === undefined || valueAt(format.value, ["type"]) === "text") return undefined;
  const nested = child(format, "json_schema");
  const wrapper = nested.value === undefined ? format : await followed(nested, folder);
  const { value: schema } = await followed(child(wrapper, "schema"), folder);
  const { name, strict }: JsonObject = isObject(wrapper.value) ? wrapper.value : {};
  if (isObject(schema))
    return {
      name: typeof name === "string" ? name : "response",
      schema,
      ...(typeof strict === "boolean" && { strict }),
    };
  notices.add(locationOf(format), 'This "response_format" is not sent: it is no "json_object", and has no schema.');
  return undefined;
}
