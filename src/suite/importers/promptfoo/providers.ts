import * as z from "zod";
import { isObject, type JsonObject } from "../../../base/json";
import { type Location, Problem } from "../../../base/problem";
import { baseUrlSchema, type ModelSetting } from "../../../models/setting";
import { child, type Entry, fieldsOf, known, locationOf, parsed, valueAt } from "../entry";
import type { ImportOptions } from "../imported";
import { followed, followedItems, isReference, type Reading } from "./files";
import { type Routed, routeOf } from "./routes";

export interface Provider {
  model: ModelSetting;
  schema: JsonObject | undefined;
  location: Location;
}

/** The variables of a config's `env` that change an endpoint. Ignoring them would send prompts to the wrong place. */
export const envSchema = z.object({
  OPENAI_API_BASE_URL: z.string().optional(),
  OPENAI_BASE_URL: z.string().optional(),
  OLLAMA_BASE_URL: z.string().optional(),
});
type Env = z.infer<typeof envSchema>;

const providerSchema = z.object({ id: known, label: known, config: known, env: known });

const tokens = z.int().positive().optional();
const configSchema = z.object({
  model: z.string().optional(),
  apiBaseUrl: z.string().optional(),
  apiHost: z.string().optional(),
  apiKey: known,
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
  response_format: known,
});
type Config = z.infer<typeof configSchema>;

const FROM_ENVIRONMENT = /^\{\{\s*env\.([A-Za-z_]\w*)\s*\}\}$/;

/** The first provider that Burnish can call. Each other provider gets a notice. */
export async function taskProvider(
  providers: Entry,
  env: Env,
  reading: Reading,
  { modelIsGiven }: ImportOptions,
): Promise<Provider | undefined> {
  const entries = await followedItems(providers, reading.folder);
  const uncallable: string[] = [];
  let chosen: Provider | undefined;
  for (const entry of entries) {
    const read = chosen ? "a run has one model" : await providerOf(entry, env, reading);
    if (typeof read !== "string") chosen = read;
    else {
      reading.notices.add(locationOf(entry), `The provider ${labelOf(entry)} is not used: ${read}.`);
      uncallable.push(`${labelOf(entry)} (${read})`);
    }
  }
  if (chosen || modelIsGiven) return chosen;
  if (entries.length > 0) {
    throw new Problem(
      `Burnish cannot call ${uncallable.join(" or ")}. Add a provider "openai:chat:MODEL", with its "apiBaseUrl" under "config", or choose a model with --model.`,
      locationOf(providers),
    );
  }
  reading.notices.add(locationOf(providers), "The config names no provider, so your default model is used.");
  return undefined;
}

export async function judgeProvider(named: Entry, env: Env, reading: Reading): Promise<Provider | undefined> {
  const text = child(named, "text");
  const entry = await followed(text.value === undefined ? named : text, reading.folder);
  const read =
    entry.value === undefined ? "defaultTest.options.provider names no judge" : await providerOf(entry, env, reading);
  if (typeof read !== "string") return read;
  const why = entry.value === undefined ? read : `Burnish cannot call ${labelOf(entry)} (${read})`;
  reading.notices.add(locationOf(named), `The model under test grades the rubrics too: ${why}.`);
  return undefined;
}

/** `options.provider.embedding`, for the check `similar`. */
export async function embedderProvider(named: Entry, env: Env, reading: Reading): Promise<Provider | undefined> {
  const entry = await followed(child(named, "embedding"), reading.folder);
  if (entry.value === undefined) return undefined;
  const read = await providerOf(entry, env, reading, (id) => id.replace(/:embeddings?:/, ":"));
  if (typeof read !== "string") return read;
  reading.notices.add(locationOf(entry), `Burnish's own embedder is used in place of ${labelOf(entry)}: ${read}.`);
  return undefined;
}

/** A provider is its id, `{ id, config }`, or `{ ID: { config } }`. */
function partsOf(entry: Entry): { id: string; options: Entry } {
  if (!isObject(entry.value)) return { id: parsed(entry, z.string()), options: { ...entry, value: undefined } };
  const [key, ...others] = Object.keys(entry.value);
  if (key !== undefined && key !== "id" && others.length === 0) return { id: key, options: child(entry, key) };
  return { id: parsed(child(entry, "id"), z.string()), options: entry };
}

/** A URL may hold a key, so only its scheme is shown. */
function labelOf(entry: Entry): string {
  const { id } = partsOf(entry);
  return isReference(id) ? id : id.replace(/:\/\/.*/s, "://…");
}

/** The provider, or why Burnish cannot call it. */
async function providerOf(
  entry: Entry,
  outer: Env,
  reading: Reading,
  plain = (id: string): string => id,
): Promise<Provider | string> {
  const { notices, folder } = reading;
  const { id, options } = partsOf(entry);
  const routed = routeOf(plain(id));
  if (!routed) return "it has no OpenAI-compatible route that Burnish knows";
  fieldsOf(options, providerSchema, notices);
  const settings = await followed(child(options, "config"), folder);
  const config = fieldsOf(settings, configSchema, notices);
  const name = routed.name || config.model;
  const address = addressOf(routed, config, { ...outer, ...fieldsOf(child(options, "env"), envSchema, notices) });
  if (!name) return "it names no model";
  if (`${name}${address}`.includes("{{")) return "its name or address is a template, which Burnish does not fill";
  if (address && routed.route.hasOwnApi) return "its address is not that of an OpenAI-compatible API";
  if (address && !baseUrlSchema.safeParse(address).success)
    return "its address must be a URL with no password or query";

  const location = locationOf(entry);
  if (routed.api || routed.route.hasOwnApi)
    notices.add(location, `${id} is called through the OpenAI-compatible chat API.`);
  const model = {
    name,
    baseUrl: address ?? routed.route.baseUrl,
    apiKeyEnv: keyVariable(config, settings, address === undefined ? routed.route.apiKeyEnv : undefined, reading),
    temperature: config.temperature,
    maxTokens: config.max_completion_tokens ?? config.max_tokens ?? config.max_output_tokens ?? config.maxOutputTokens,
  };
  return { model, schema: await schemaOf(child(settings, "response_format"), reading), location };
}

function addressOf({ vendor }: Routed, { apiHost, apiBaseUrl }: Config, env: Env): string | undefined {
  if (apiHost) return `https://${apiHost}/v1`;
  if (vendor === "ollama") return env.OLLAMA_BASE_URL && `${env.OLLAMA_BASE_URL.replace(/\/+$/, "")}/v1`;
  return apiBaseUrl ?? (vendor === "openai" ? (env.OPENAI_API_BASE_URL ?? env.OPENAI_BASE_URL) : undefined);
}

/**
 * The environment variable that holds the key. A vendor's `usual` variable is sent only to the vendor's own address. A
 * key written in the file is never sent.
 */
function keyVariable(
  config: Config,
  settings: Entry,
  usual: string | undefined,
  { notices }: Reading,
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

async function schemaOf(named: Entry, { folder, notices }: Reading): Promise<JsonObject | undefined> {
  const format = await followed(named, folder);
  if (format.value === undefined || valueAt(format.value, ["type"]) === "text") return undefined;
  const nested = child(format, "json_schema");
  const wrapper = nested.value === undefined ? format : await followed(nested, folder);
  const { value: schema } = await followed(child(wrapper, "schema"), folder);
  if (isObject(schema)) return schema;
  notices.add(locationOf(named), 'This "response_format" is not sent: Burnish sends only a "json_schema".');
  return undefined;
}
