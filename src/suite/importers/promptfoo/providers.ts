import * as z from "zod";
import { isObject } from "../../../base/json";
import { type Location, Problem } from "../../../base/problem";
import { baseUrlSchema } from "../../../providers/endpoint/base-url";
import { presetOf } from "../../../providers/endpoint/presets";
import { OPTION_KEYS } from "../../../providers/settings/options";
import { layered } from "../../../providers/settings/request-settings";
import type { ModelSetting } from "../../../providers/settings/schema";
import { familyOf, isOpenAiReasoner } from "../../../providers/shared/generations";
import { anyValue, child, fieldsOf, type ImportNode, locationOf, parsed } from "../entry";
import type { ImportOptions } from "../imported";
import { present } from "../values";
import { type ConfigKey, callKeys, callSettingsOf, type ProviderCall } from "./call-settings";
import { followed, followedItems, type ImportContext, isReference } from "./files";
import { type Routed, routeOf } from "./routes";

export interface PromptfooProvider {
  model: ModelSetting;
  call: ProviderCall;
  location: Location;
}

type Grader = Omit<PromptfooProvider, "call">;

/** The variables of a config's `env` that change an endpoint. Ignoring them would send prompts to the wrong place. */
export const envSchema = z.object({
  OPENAI_API_BASE_URL: z.string().optional(),
  OPENAI_BASE_URL: z.string().optional(),
  OLLAMA_BASE_URL: z.string().optional(),
});
type Env = z.infer<typeof envSchema>;

const providerSchema = z.object({ id: anyValue, label: anyValue, config: anyValue, env: anyValue });
const taskSchema = providerSchema.extend({ prompts: anyValue, transform: z.string().optional() });

const tokens = z.int().positive().optional();
const configSchema = z.object({
  model: z.string().optional(),
  apiBaseUrl: z.string().optional(),
  apiHost: z.string().optional(),
  apiKey: anyValue,
  apiKeyEnvar: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, "It must be the name of a variable, never the key itself.")
    .optional(),
  apiKeyRequired: z.boolean().optional(),
  temperature: z.number().min(0).max(2).optional(),
  max_tokens: tokens,
  max_completion_tokens: tokens,
  max_output_tokens: tokens,
  maxOutputTokens: tokens,
  maxTokens: tokens,
  seed: z.number().optional(),
  presence_penalty: z.number().optional(),
  frequency_penalty: z.number().optional(),
  tool_choice: z.json().optional(),
  function_call: z.json().optional(),
  parallel_tool_calls: z.boolean().optional(),
  passthrough: z.record(z.string(), z.json()).optional(),
  reasoning_effort: OPTION_KEYS.reasoningEffort,
  reasoning: z.object({ effort: OPTION_KEYS.reasoningEffort }).optional(),
  effort: OPTION_KEYS.reasoningEffort,
  verbosity: z.string().optional(),
  generationConfig: z
    .object({ temperature: z.number().min(0).max(2).optional(), maxOutputTokens: tokens })
    .catchall(z.json())
    .optional(),
  top_p: OPTION_KEYS.topP,
  stop: OPTION_KEYS.stop,
  thinking: z.record(z.string(), z.json()).optional(),
  isReasoningModel: z.boolean().optional(),
  apiVersion: z.string().optional(),
  region: z.string().optional(),
  projectId: z.string().optional(),
});
type Config = z.infer<typeof configSchema>;
const taskConfigSchema = configSchema.extend(callKeys);

const FROM_ENVIRONMENT = /^\{\{\s*env\.([A-Za-z_]\w*)\s*\}\}$/;

/** The provider that a run uses, by the names that tests and prompts know it by. */
export interface ChosenProvider {
  id: string;
  label: string | undefined;
  /** The prompts that it is limited to. */
  prompts: string[] | undefined;
  /** Reads its settings. Those of `promptConfig` come first. */
  read(promptConfig: ImportNode): Promise<PromptfooProvider>;
}

/**
 * The first provider that Burnish can call, or else the first of all if the caller gives a model in its place. Each
 * other provider gets a notice.
 */
export async function taskProvider(
  providers: ImportNode,
  env: Env,
  context: ImportContext,
  { modelIsGiven, movedTo }: ImportOptions,
): Promise<ChosenProvider> {
  const nodes = await followedItems(providers, context.folder);
  const uncallable: string[] = [];
  let chosen: { node: ImportNode; place: ModelSetting } | undefined;
  for (const node of nodes) {
    const place = chosen ? "a run has one model" : await placeOf(node, env, context);
    if (typeof place !== "string") chosen = { node, place };
    else {
      context.notices.add(locationOf(node), `The provider ${labelOf(node)} is not used: ${place}.`);
      uncallable.push(`${labelOf(node)} (${place})`);
    }
  }
  const [first = { ...providers, value: "" }] = nodes;
  if (nodes.length === 0 && !modelIsGiven)
    context.notices.add(locationOf(providers), "The config names no provider, so your default model is used.");
  if (nodes.length > 0 && !chosen && !modelIsGiven) {
    throw new Problem(
      `Burnish cannot call ${uncallable.join(" or ")}. Add a provider "openai:chat:MODEL", with its "apiBaseUrl" under "config", or choose a model with --model.`,
      locationOf(providers),
    );
  }
  const { node, place } = chosen ?? { node: first, place: {} };
  const { id, options } = partsOf(node);
  const { transform } = fieldsOf(options, taskSchema, context.notices);
  // Another maker's model at another address need not speak the protocol that the vendor implies.
  const keepsApi = movedTo === undefined || familyOf(movedTo) === familyOf(place.name);
  return {
    id,
    label: parsed(child(options, "label"), z.string().optional()),
    prompts: parsed(child(options, "prompts"), z.array(z.string()).optional()),
    async read(promptConfig) {
      const settings = await followed(child(options, "config"), context.folder);
      const config = {
        ...fieldsOf(settings, taskConfigSchema, context.notices),
        ...fieldsOf(promptConfig, taskConfigSchema, context.notices),
      };
      const at: ConfigKey = (key) => child(child(promptConfig, key).value === undefined ? settings : promptConfig, key);
      const api = keepsApi ? place.api : undefined;
      const { call, model } = await callSettingsOf(at, api ?? (keepsApi ? cloudApi(place) : undefined), context);
      const request = requestSettingsIn(config, place.name ?? "", api);
      return {
        model: { ...place, api, ...layered(request, model) },
        call: { ...call, transform },
        location: locationOf(node),
      };
    },
  };
}

/** The protocol in which a cloud serves the model. */
function cloudApi({ provider, name = "" }: ModelSetting): ModelSetting["api"] {
  if (provider !== "bedrock" && provider !== "vertex") return undefined;
  return name.includes("claude") ? "messages" : provider === "vertex" ? "gemini" : undefined;
}

export async function judgeProvider(named: ImportNode, env: Env, context: ImportContext): Promise<Grader | undefined> {
  const text = child(named, "text");
  const onlyEmbeds = child(named, "embedding").value !== undefined && child(named, "id").value === undefined;
  const node = await followed(text.value === undefined && !onlyEmbeds ? named : text, context.folder);
  const read =
    node.value === undefined ? "defaultTest.options.provider names no judge" : await providerOf(node, env, context);
  if (typeof read !== "string") return read;
  const why = node.value === undefined ? read : `Burnish cannot call ${labelOf(node)} (${read})`;
  context.notices.add(locationOf(named), `The model under test grades the rubrics too: ${why}.`);
  return undefined;
}

/** `options.provider.embedding`, for the check `similar`. */
export async function embedderProvider(
  named: ImportNode,
  env: Env,
  context: ImportContext,
): Promise<Grader | undefined> {
  const node = await followed(child(named, "embedding"), context.folder);
  if (node.value === undefined) return undefined;
  const read = await providerOf(node, env, context, (id) => id.replace(/:embeddings?:/, ":"));
  if (typeof read !== "string") return read;
  context.notices.add(locationOf(node), `Burnish's own embedder is used in place of ${labelOf(node)}: ${read}.`);
  return undefined;
}

/** A provider is its id, `{ id, config }`, or `{ ID: { config } }`. */
function partsOf(node: ImportNode): { id: string; options: ImportNode } {
  if (!isObject(node.value)) return { id: parsed(node, z.string()), options: { ...node, value: undefined } };
  const [key, ...others] = Object.keys(node.value);
  if (key !== undefined && key !== "id" && others.length === 0) return { id: key, options: child(node, key) };
  return { id: parsed(child(node, "id"), z.string()), options: node };
}

/** A URL may hold a key, so only its scheme is shown. */
function labelOf(node: ImportNode): string {
  const { id } = partsOf(node);
  return isReference(id) ? id : id.replace(/:\/\/.*/s, "://…");
}

/** A judge or an embedder, or why Burnish cannot call it. */
async function providerOf(
  node: ImportNode,
  env: Env,
  context: ImportContext,
  plain?: (id: string) => string,
): Promise<Grader | string> {
  const place = await placeOf(node, env, context, plain);
  if (typeof place === "string") return place;
  const { options } = partsOf(node);
  fieldsOf(options, providerSchema, context.notices);
  const config = fieldsOf(await followed(child(options, "config"), context.folder), configSchema, context.notices);
  return { model: { ...place, ...requestSettingsIn(config, place.name ?? "", place.api) }, location: locationOf(node) };
}

/** A provider's model and where it is, or why Burnish cannot call it. */
async function placeOf(
  node: ImportNode,
  outer: Env,
  context: ImportContext,
  plain = (id: string): string => id,
): Promise<ModelSetting | string> {
  const { notices, folder } = context;
  const { id, options } = partsOf(node);
  const routed = routeOf(plain(id));
  if (!routed) return "Burnish has no such provider";
  const settings = await followed(child(options, "config"), folder);
  const config = parsed({ ...settings, value: settings.value ?? {} }, configSchema);
  const name = routed.name || config.model;
  const address = addressOf(routed, config, { ...outer, ...fieldsOf(child(options, "env"), envSchema, notices) });
  if (!name) return "it names no model";
  const served = presetOf(routed.route.provider).cloud?.models;
  if (served && !served.names.test(name)) return `Burnish calls only ${served.said} there`;
  if (`${name}${address}`.includes("{{")) return "its name or address is a template, which Burnish does not fill";
  if (address && !baseUrlSchema.safeParse(address).success)
    return "its address must be a URL with no password or query";

  const location = locationOf(node);
  const { provider, baseUrl, apiKeyEnv } = routed.route;
  const api = routed.api === "responses" ? routed.api : routed.route.api;
  if (routed.api && routed.api !== api) notices.add(location, `${id} is called through its provider's chat API.`);
  return {
    name,
    provider,
    baseUrl: address ?? baseUrl,
    apiKeyEnv: keyVariable(config, settings, address === undefined ? apiKeyEnv : undefined, context),
    api,
    ...(provider === "azure" && { apiVersion: config.apiVersion }),
    ...((provider === "bedrock" || provider === "vertex") && { region: config.region, project: config.projectId }),
  };
}

/** promptfoo sends a model that reasons no temperature, and in Chat Completions no `max_tokens`. */
function requestSettingsIn(config: Config, name: string, api: ModelSetting["api"]): ModelSetting {
  const {
    top_p: topP,
    stop,
    effort,
    verbosity,
    max_completion_tokens,
    isReasoningModel = isOpenAiReasoner(name),
  } = config;
  const {
    temperature = config.temperature,
    maxOutputTokens = config.maxOutputTokens,
    ...generationConfig
  } = config.generationConfig ?? {};
  // Anthropic's effort alone does not turn thinking on.
  const thinking = config.thinking ?? (effort && null);
  const limit = config.max_output_tokens ?? maxOutputTokens ?? config.maxTokens;
  const isChatLimit = isReasoningModel && api !== "responses";
  const { seed, presence_penalty, frequency_penalty, parallel_tool_calls, function_call: forced } = config;
  const { tool_choice = isObject(forced) ? { type: "function", function: forced } : forced } = config;
  const extra = {
    ...present({ seed, presence_penalty, frequency_penalty, parallel_tool_calls, tool_choice }),
    ...(thinking !== undefined && { thinking }),
    ...(verbosity && { verbosity }),
    ...(Object.keys(generationConfig).length > 0 && { generationConfig }),
    ...(isChatLimit && max_completion_tokens && { max_completion_tokens }),
    ...config.passthrough,
  };
  return {
    temperature: isReasoningModel ? null : temperature,
    topP,
    stop,
    reasoningEffort: config.reasoning_effort ?? config.reasoning?.effort ?? effort,
    maxTokens: isChatLimit
      ? undefined
      : (max_completion_tokens ?? (isReasoningModel ? undefined : config.max_tokens) ?? limit),
    extra: Object.keys(extra).length > 0 ? extra : undefined,
  };
}

function addressOf({ vendor, route }: Routed, { apiHost, apiBaseUrl }: Config, env: Env): string | undefined {
  if (apiHost)
    return `https://${apiHost.replace(/^https:\/\//, "")}${route.provider || route.api === "gemini" ? "" : "/v1"}`;
  if (vendor === "ollama") return env.OLLAMA_BASE_URL && `${env.OLLAMA_BASE_URL.replace(/\/+$/, "")}/v1`;
  return apiBaseUrl ?? (vendor === "openai" ? (env.OPENAI_API_BASE_URL ?? env.OPENAI_BASE_URL) : undefined);
}

/**
 * The environment variable that holds the key. A vendor's `usual` variable is sent only to the vendor's own address. A
 * key written in the file is never sent.
 */
function keyVariable(
  config: Config,
  settings: ImportNode,
  usual: string | undefined,
  { notices }: ImportContext,
): string | undefined {
  const referred = typeof config.apiKey === "string" ? FROM_ENVIRONMENT.exec(config.apiKey)?.[1] : undefined;
  if (config.apiKey !== undefined && !referred) {
    notices.add(
      locationOf(child(settings, "apiKey")),
      'A key written in the file is never used. Put it in a variable, and name that in "apiKeyEnvar".',
    );
  }
  return referred ?? config.apiKeyEnvar ?? (config.apiKeyRequired === false ? undefined : usual);
}
