import { isObject, type JsonObject } from "../../base/json";
import { isPython } from "../../prompts/source-code/languages";
import { packageVersion } from "../../prompts/source-code/versions";
import { entryOf, type Formula, messageExpr } from "../request/formula";
import { roleOf } from "../request/input";
import { nameOf } from "../values";
import { byDefault, staticValue } from "../values/static";
import type { CallOptions } from "./options";
import type { SdkSpec } from "./table";

/** The changes that SDKs make to a request without being asked, which Burnish must make too. */

export interface OutgoingRequest {
  model: JsonObject;
  messages: Formula[];
  notices: string[];
}

interface Context {
  sdk: SdkSpec | undefined;
  options: CallOptions;
  file: string;
}

type Adjustment = (sent: OutgoingRequest, context: Context) => Partial<OutgoingRequest> | false;

function isReasoning({ name, provider }: JsonObject): boolean {
  return provider === undefined && typeof name === "string" && /^(?:o\d|gpt-[5-9](?!.*-chat))/.test(name);
}

function isAiSdkBefore5(file: string): boolean {
  const [major = 5] = packageVersion(file, "ai") ?? [];
  return major < 5;
}

function withExtra(model: JsonObject, more: JsonObject): JsonObject {
  return { ...model, extra: { ...more, ...(isObject(model.extra) ? model.extra : {}) } };
}

/**
 * Renames `max_tokens` to `max_completion_tokens` for OpenAI: always in Python, and in JavaScript for a reasoning
 * model.
 */
const renamesLimit: Adjustment = ({ model: { maxTokens, ...model } }, { file, options }) => {
  const isOpenAi =
    model.provider === undefined &&
    (model.name !== undefined || options.objects.some(({ library }) => /openai/.test(library ?? "")));
  return (
    maxTokens !== undefined &&
    isOpenAi &&
    (isPython(file) || isReasoning(model)) && { model: withExtra(model, { max_completion_tokens: maxTokens }) }
  );
};

const dropsTemperature =
  (names: RegExp): Adjustment =>
  ({ model }) =>
    isReasoning(model) &&
    names.test(String(model.name)) &&
    model.reasoningEffort !== "none" && { model: { ...model, temperature: null } };

const addressesDeveloper: Adjustment = ({ model, messages }) =>
  isReasoning(model) && {
    messages: messages.map((message) => {
      const content = entryOf(message, "content");
      return content && roleOf(message) === "system" ? messageExpr("developer", content) : message;
    }),
  };

const zeroBeforeVersion5: Adjustment = ({ model }, { file }) =>
  isAiSdkBefore5(file) && { model: { ...model, temperature: model.temperature ?? 0 } };

/** The Agents SDK gives a GPT-5 agent with no settings a low reasoning effort and a low verbosity. */
const lowEffort: Adjustment = ({ model, notices }, { options }) => {
  const name = String(model.name);
  if (!isReasoning(model) || !name.startsWith("gpt") || options.holders.has("model_settings")) return false;
  const effort = /-pro\b/.test(name)
    ? "medium"
    : /^gpt-5\.\d/.test(name)
      ? "none"
      : /^gpt-5-(?:mini|nano)/.test(name)
        ? undefined
        : "low";
  return {
    model: withExtra({ ...model, ...(effort && { reasoningEffort: effort }) }, { verbosity: "low" }),
    notices: [
      ...notices,
      `The agent has no settings, so it gets those that recent versions of its SDK give ${name}. Older versions give none.`,
    ],
  };
};

const limitsReply: Adjustment = ({ model, notices }) =>
  model.provider === "anthropic" &&
  model.maxTokens === undefined && {
    notices: [
      ...notices,
      'The SDK sends Anthropic a limit on the reply of its own choice. Set "maxTokens" to match it.',
    ],
  };

/** Which protocol `openai:` stands for depends on the version of Pydantic AI. */
const picksProtocol: Adjustment = ({ model, notices }, { options: { objects } }) => {
  if (model.api !== undefined || model.provider !== undefined) return false;
  const isChat = model.baseUrl !== undefined || objects.some((object) => /Chat|^OpenAIModel/.test(nameOf(object)));
  const told =
    'Recent versions of Pydantic AI send this in Responses, and so does Burnish. For an older one, set "api: chat".';
  return { model: { ...model, api: isChat ? "chat" : "responses" }, notices: isChat ? notices : [...notices, told] };
};

/** Anthropic takes an effort apart from thinking, and a suite's `reasoningEffort` alone would turn thinking on. */
const thinksOnlyIfAsked: Adjustment = ({ model }) =>
  model.reasoningEffort !== undefined && model.api === "messages" && { model: withExtra(model, { thinking: null }) };

const ADJUSTMENTS: Partial<Record<SdkSpec["schemas"], Adjustment[]>> = {
  "ai-sdk": [zeroBeforeVersion5, dropsTemperature(/./), renamesLimit, limitsReply, addressesDeveloper],
  langchain: [dropsTemperature(/^gpt/), renamesLimit, limitsReply],
  "pydantic-ai": [picksProtocol, dropsTemperature(/./), renamesLimit, limitsReply],
  "openai-agents": [lowEffort],
  anthropic: [thinksOnlyIfAsked],
};

export function asSdkSends(given: OutgoingRequest, context: Context): OutgoingRequest {
  const adjustments = (context.sdk && ADJUSTMENTS[context.sdk.schemas]) ?? [];
  const api = apiOf(context);
  const sent = { ...given, model: { ...given.model, ...(api && { api }) } };
  for (const adjustment of adjustments) Object.assign(sent, adjustment(sent, context));
  return sent;
}

function makersIn({ objects }: CallOptions): string {
  return objects.map((object) => `${object.library} ${nameOf(object)}`).join(" ");
}

/** The wire protocol of a request, as a model's `api`. `undefined` where the library goes by the model's provider. */
function apiOf({ sdk, options, file }: Context): string | undefined {
  const makers = makersIn(options);
  if (/ChatCompletions|openai chat\b/.test(makers)) return "chat";
  if (sdk?.api) return sdk.api;
  const isAiSdkDefault = makers.includes("@ai-sdk/openai ") && !isAiSdkBefore5(file);
  if (isAiSdkDefault || /responses/i.test(makers) || staticValue(options.values.get("use_responses_api"), byDefault))
    return "responses";
  if (/anthropic/i.test(makers)) return "messages";
  if (/@ai-sdk\/google|GoogleGenerativeAI|GoogleModel/.test(makers)) return "gemini";
  return /ChatOpenAI|@ai-sdk\/openai/.test(makers) ? "chat" : undefined;
}

/** The protocol in which a request goes out, if it is one that Burnish does not speak. */
export function foreignProtocolOf({ sdk, options }: Context): string | undefined {
  const makers = makersIn(options);
  if (/Converse|amazon-bedrock /.test(makers)) return "Bedrock's Converse";
  return sdk?.protocol ?? (makers.includes("gateway") ? "the gateway's own protocol" : undefined);
}
