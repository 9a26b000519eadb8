import { asText, isObject, type Json, type JsonObject } from "../../base/json";
import { nameOf, type SymbolicValue, type Unknown } from "../values";
import { type Assume, byDefault, defaultBranch, isNothing, staticValue } from "../values/static";
import { enumValueOf } from "./gemini";
import { type CallOptions, take } from "./options";
import type { SdkSpec } from "./table";

/** A call's model and its settings, under the keys of a suite's `model`. */

export interface CallSettings {
  model: JsonObject;
  /** The unknown that names the model, if any. Conditions in the code that read it get the suite's model. */
  variable: Unknown | undefined;
  notices: string[];
}

/** For each key of a suite's `model`, the options of SDKs that set it. */
const SUITE_SETTINGS: Record<string, string[]> = {
  temperature: ["temperature"],
  topP: ["top_p"],
  maxTokens: ["max_tokens", "max_output_tokens", "num_predict"],
  stop: ["stop", "stop_sequences"],
  reasoningEffort: ["reasoning_effort", "effort"],
};
/** The options that go into the request's body under the same name, whichever SDK has them. */
const BODY_KEYS =
  /^(?:max_completion_tokens|frequency_penalty|presence_penalty|seed|n|logit_bias|logprobs|top_logprobs|top_k|parallel_tool_calls|verbosity|service_tier|store|thinking|truncation)$/;
/** The options that change neither the request's meaning nor its reply. */
const IGNORED_OPTIONS = new RegExp(
  `^(?:${[
    "stream\\w*|timeout|\\w*retries|max_retry\\w*|retry\\w*|stop_after_attempt|abort_signal|signal|user|metadata|tags|callbacks?|verbose|run_name|name|id",
    "on_\\w+|\\w*telemetry|experimental_(?:transform|generate_message_id|context)|context|deps\\w*|hooks|\\w*guardrails|handoff_description|session|max_turns|max_steps|stop_when",
    "configurable_fields|checkpointer|checkpoint_saver|thread_id|recursion_limit|include_raw|cache|method|instrument|usage_limits|debug|compatibility|structured_outputs",
    "api_version|deployment_id|drop_params|allowed_openai_params|http_\\w*client|organization|project|headers|dangerously_allow_browser|prompt_cache_key|openai_client|use_responses_api|tool_use_behavior|version",
  ].join("|")})$`,
);
const PROVIDERS: [RegExp, string][] = [
  [/azure/i, "azure"],
  [/bedrock/i, "bedrock"],
  [/vertex/i, "vertex"],
  [/anthropic/i, "anthropic"],
  [/google|gemini/i, "gemini"],
  [/ollama/i, "ollama"],
  [/openrouter/i, "openrouter"],
  [/openai/i, "openai"],
];
/** The options of Gemini's `thinking_config`, each with its name on the wire. */
const THINKING_KEYS = {
  thinking_budget: "thinkingBudget",
  thinking_level: "thinkingLevel",
  include_thoughts: "includeThoughts",
};
const GATEWAY = { baseUrl: "https://ai-gateway.vercel.sh/v1", apiKeyEnv: "AI_GATEWAY_API_KEY" };

/** `suiteModel` stands in for a model that only the running program has. */
export function settingsOf(
  options: CallOptions,
  sdk: SdkSpec | undefined,
  suiteModel: string | undefined,
): CallSettings {
  const named = take(options, "model", "model_name", "model_id", "azure_deployment");
  const leaf = named && defaultBranch(named);
  const variable = leaf?.kind === "unknown" && byDefault(leaf) === undefined ? leaf : undefined;
  const assume: Assume = (each) =>
    each === variable ? suiteModel : (enumValueOf(each) ?? staticValue(each.defaultValue, assume));
  const [unknowns, defaulted]: [string[], string[]] = [[], []];
  const read = (key: string, value: SymbolicValue | undefined): Json | undefined => {
    const own = value && defaultBranch(value, assume);
    if (!own || isNothing(own)) return undefined;
    const result = staticValue(own, assume);
    if (result === undefined) unknowns.push(key);
    else if (result !== null && staticValue(value, enumValueOf) === undefined) defaulted.push(key);
    return result ?? undefined;
  };

  const name = variable ? undefined : read("the model", named);
  const address = take(options, "base_url", "api_base", "openai_api_base", "azure_endpoint", "url");
  const defaultAddress = address && defaultBranch(address);
  const url = staticValue(defaultAddress, byDefault);
  // A plain HTTP request has a whole URL, which gives a base URL only if it ends in `/chat/completions`.
  const baseUrl =
    typeof url !== "string"
      ? undefined
      : sdk?.positional?.includes("url")
        ? /^(.+)\/chat\/completions$/.exec(url)?.[1]
        : url;
  const isElsewhere = defaultAddress !== undefined && url === undefined && !isNothing(defaultAddress);
  const model: JsonObject = { ...nameAndProviderOf(name, baseUrl, options, sdk), temperature: null };
  for (const [key, keys] of Object.entries(SUITE_SETTINGS)) {
    const value = read(keys[0] ?? key, take(options, ...keys));
    if (value !== undefined) model[key] = value;
  }
  Object.assign(model, cloudPlaceOf(model.provider, options));
  const headers = staticValue(take(options, "extra_headers", "default_headers"));
  const open = Object.entries(isObject(headers) ? headers : {}).filter(
    ([header]) => !/auth|key|token|secret|cookie/i.test(header),
  );
  if (open.length > 0) model.headers = Object.fromEntries(open);

  const body = read("extra_body", take(options, "extra_body"));
  const extra: JsonObject = isObject(body) ? body : {};
  const thinkingConfig = Object.fromEntries(
    Object.entries(THINKING_KEYS).flatMap(([key, name]) => {
      const value = read(key, take(options, key));
      return value === undefined ? [] : [[name, value]];
    }),
  );
  if (Object.keys(thinkingConfig).length > 0) extra.generationConfig = { thinkingConfig };
  const unsent: string[] = [];
  for (const [key, value] of options.values) {
    if (IGNORED_OPTIONS.test(key) || isUnset(defaultBranch(value, assume))) continue;
    const isBodyKey = BODY_KEYS.test(key) || sdk?.raw;
    const result = isBodyKey ? read(key, value) : undefined;
    if (result !== undefined) extra[key] = result;
    if (!isBodyKey && sdk) unsent.push(options.spelled.get(key) ?? key);
  }
  if (Object.keys(extra).length > 0) model.extra = extra;

  const rest = [...new Set(options.rest.map(({ label }) => label))];
  const notices = [
    ...(name === undefined
      ? [
          `The call's model is known only at run time${leaf?.kind === "unknown" ? `, as ${leaf.label}` : ""}. Check that the suite names the one that you use.`,
        ]
      : []),
    ...(isElsewhere
      ? [
          'The call\'s address is known only at run time. If it is not the provider\'s own, give it as "baseUrl" under "model".',
        ]
      : []),
    ...(options.chosen
      ? [
          `The code chooses among several models at run time, and Burnish read the settings of ${asText(name ?? "the usual one")}.`,
        ]
      : []),
    ...sentence(
      unknowns.filter((key) => key !== "the model"),
      (all) => `The call sets ${all} at run time, so none is sent. Give the value under "model" in the suite.`,
    ),
    ...sentence(
      defaulted,
      (all) => `For ${all}, Burnish took the code's default, which configuration or a caller may change.`,
    ),
    ...sentence(unsent, (all) => `The call also sets ${all}, which Burnish does not send.`),
    ...sentence(rest, (all) => `The call may get further options at run time, from ${all}.`),
  ];
  return { model, variable, notices };
}

/** Where in a cloud the client calls, and how it signs in. What only the running program has is left to the same variables. */
function cloudPlaceOf(provider: Json | undefined, options: CallOptions): JsonObject {
  const text = (...keys: string[]): string | undefined => {
    const value = staticValue(take(options, ...keys), byDefault);
    return typeof value === "string" ? value : undefined;
  };
  const region = text("aws_region", "aws_region_name", "region_name", "region", "location", "vertex_location");
  const project = text("project", "project_id", "vertex_project");
  const hasTokens = take(options, "azure_ad_token_provider") !== undefined;
  const onVertex = staticValue(take(options, "vertexai"), byDefault) === true || provider === "vertex";
  if (onVertex) return { provider: "vertex", ...(region && { region }), ...(project && { project }) };
  if (provider === "bedrock" && region) return { region };
  return provider === "azure" && hasTokens ? { auth: "entra" } : {};
}

function isUnset(value: SymbolicValue): boolean {
  return isNothing(value) || (value.kind === "list" && value.items.length === 0);
}

function sentence(items: readonly string[], say: (all: string) => string): string[] {
  return items.length > 0 ? [say(items.join(", "))] : [];
}

/** The model's name, with its provider or its base URL. */
function nameAndProviderOf(
  given: Json | undefined,
  baseUrl: string | undefined,
  options: CallOptions,
  sdk: SdkSpec | undefined,
): JsonObject {
  const named = String(staticValue(take(options, "model_provider"), byDefault) ?? "");
  const key = take(options, "api_key", "openai_api_key", "anthropic_api_key", "google_api_key");
  if (typeof given !== "string") return {};
  if (typeof baseUrl === "string" && /^https?:\/\//.test(baseUrl) && !baseUrl.includes("api.openai.com")) {
    const held = key && defaultBranch(key);
    const apiKeyEnv = held?.kind === "unknown" ? /\benv(?:iron)?\.(\w+)$/.exec(held.label)?.[1] : undefined;
    return {
      name: sdk?.schemas === "litellm" ? given.replace(/^openai\//, "") : given,
      baseUrl,
      ...(apiKeyEnv && { apiKeyEnv }),
    };
  }
  const makers = options.objects
    .flatMap((object) => (object.library ? [`${object.library} ${nameOf(object)}`] : []))
    .join(" ");
  if (sdk?.schemas === "ai-sdk" && given.includes("/") && (/gateway/.test(makers) || !makers.includes("@")))
    return { name: given, ...GATEWAY };
  const [, prefix = "", rest = given] =
    (/^(?:openai|gemini|ai-sdk)$/.test(sdk?.schemas ?? "") ? null : /^([a-z_-]+)[:/](.+)$/.exec(given)) ?? [];
  const byPrefix = PROVIDERS.find(([pattern]) => pattern.test(prefix))?.[1];
  const provider = byPrefix ?? PROVIDERS.find(([pattern]) => pattern.test(named || makers))?.[1] ?? sdk?.provider;
  const name = byPrefix ? rest : given;
  const api = /^openai-(chat|responses)$/.exec(prefix)?.[1];
  return provider === undefined || provider === "openai" ? { name, ...(api && { api }) } : { name, provider };
}
