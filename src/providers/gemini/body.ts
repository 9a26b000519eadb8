import type { JsonObject } from "../../base/json";
import { mapAll } from "../../prompts/schemas/sdks/transforms";
import { mergedWith, type NativeSettings, nativeSettingsOf, unlessEmpty } from "../http/native-settings";
import type { BodyWriter } from "../http/protocol";
import { geminiVersionOf } from "../shared/generations";
import { contentsOf } from "./contents";

/** Gemini 2.5 thinks within a budget of tokens, and later models by a level. These are Google's own equivalents. */
const BUDGETS = { none: 0, minimal: 1024, low: 1024, medium: 8192, high: 24_576, xhigh: 24_576, max: 24_576 };
const LEVELS = {
  none: "MINIMAL",
  minimal: "MINIMAL",
  low: "LOW",
  medium: "MEDIUM",
  high: "HIGH",
  xhigh: "HIGH",
  max: "HIGH",
};
const MODES = { auto: "AUTO", none: "NONE", required: "ANY" };

/** Keys of Chat Completions that `generationConfig` has under other names. */
const IN_CONFIG: Record<string, string> = {
  seed: "seed",
  top_k: "topK",
  n: "candidateCount",
  presence_penalty: "presencePenalty",
  frequency_penalty: "frequencyPenalty",
  logprobs: "responseLogprobs",
  top_logprobs: "logprobs",
};

const THINKING = { name: "thinkingConfig", alias: /thinking/i };
const FORMAT = { name: "responseJsonSchema", alias: /response.?mime.?type|JSON mode/i };

/** The body of a `generateContent` request. The model, and whether the reply is streamed, are in its address. */
export const geminiBody: BodyWriter = async (request, { model, negotiation }) => {
  const settings = nativeSettingsOf(request, negotiation);
  const { tools = [] } = request;
  const format = negotiation.offer(FORMAT, settings.format);
  const functionDeclarations = tools.map(({ name, description, parameters }) => ({
    name,
    description,
    parametersJsonSchema: asJsonSchema(parameters),
  }));
  const body = {
    ...(await contentsOf(request.messages, model)),
    tools: tools.length > 0 ? [{ functionDeclarations }] : undefined,
    toolConfig: toolConfigOf(settings),
    generationConfig: {
      maxOutputTokens: settings.maxTokens,
      topP: negotiation.offer({ name: "topP", alias: /top_p/ }, settings.topP),
      temperature: negotiation.offer("temperature", settings.temperature),
      stopSequences: settings.stop,
      responseMimeType: format && "application/json",
      responseJsonSchema: typeof format === "object" ? asJsonSchema(format.schema) : undefined,
      thinkingConfig: negotiation.offer(THINKING, thinkingOf(model, settings)),
    },
  };
  const entries = Object.entries(settings.extra);
  const generationConfig = Object.fromEntries(
    entries.flatMap(([key, value]) => (IN_CONFIG[key] ? [[IN_CONFIG[key], value]] : [])),
  );
  return mergedWith(
    mergedWith(body, { generationConfig }),
    Object.fromEntries(entries.filter(([key]) => !IN_CONFIG[key])),
  );
};

/** An application may have a schema in Google's older form, with its types in capitals and `nullable`. */
function asJsonSchema({ $schema, ...root }: JsonObject): JsonObject {
  return mapAll(root, ({ nullable, ...schema }) => {
    const type = typeof schema.type === "string" ? schema.type.toLowerCase() : undefined;
    return type === undefined ? schema : { ...schema, type: nullable ? [type, "null"] : type };
  });
}

function thinkingOf(model: string, { effort }: NativeSettings): object | undefined {
  if (effort === undefined) return undefined;
  return (geminiVersionOf(model) ?? 3) < 3 ? { thinkingBudget: BUDGETS[effort] } : { thinkingLevel: LEVELS[effort] };
}

function toolConfigOf({ toolChoice }: NativeSettings): object | undefined {
  const functionCallingConfig =
    typeof toolChoice === "object"
      ? { mode: "ANY", allowedFunctionNames: [toolChoice.name] }
      : toolChoice && { mode: MODES[toolChoice] };
  return unlessEmpty({ functionCallingConfig });
}
