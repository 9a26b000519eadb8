import * as z from "zod";
import { keys } from "../base/schema";
import { PRESET_NAMES } from "./presets";

/** The name that stands for the embedded model. */
export const LOCAL = "local";

export const PROVIDERS = [...PRESET_NAMES, "vscode", "claude", "command", LOCAL] as const;
export type ProviderName = (typeof PROVIDERS)[number];

export const baseUrlSchema = z
  .string()
  .refine((url) => /^https?:\/\//i.test(url) && URL.canParse(url), {
    error: "It must be a URL such as http://127.0.0.1:8080/v1.",
    abort: true,
  })
  .refine(
    (url) => !/^[^/]*\/\/[^/]*@|[?#]/.test(url),
    'It must hold no user name, password or query. Name a variable that holds the key in "apiKeyEnv", and give Azure\'s version as "apiVersion".',
  );

const text = z.string().min(1);
const seconds = z.number().positive().max(86_400);
const perMillion = z.number().min(0);

/** What says where a model is. */
const placeKeys = {
  provider: z.enum(PROVIDERS).optional().describe("Who runs the model. The default is an OpenAI-compatible endpoint."),
  baseUrl: baseUrlSchema.optional().describe("Any OpenAI-compatible endpoint. It usually ends in /v1."),
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, "It must be the name of an environment variable, never the key itself.")
    .optional()
    .describe("The environment variable that holds the key."),
  apiVersion: text.optional().describe("For Azure's dated routes, such as 2024-10-21."),
  path: text.optional().describe("A GGUF file, to run in process."),
  command: text.optional().describe("A program that reads the prompt on standard input and prints the reply."),
  stdin: z.enum(["text", "json"]).optional().describe("What the command reads: the text, or a chat request as JSON."),
};
export const PLACE_KEYS = Object.keys(placeKeys) as (keyof typeof placeKeys)[];

export const APIS = ["chat", "responses", "messages", "gemini"] as const;
export type Api = (typeof APIS)[number];

const extraSchema = z
  .record(z.string(), z.json())
  .refine(
    (extra) => !("model" in extra || "messages" in extra),
    'It must not set "model" or "messages". Give the model as "name", and the messages as the suite\'s "prompt".',
  );

const headersSchema = z
  .record(z.string(), z.string().regex(/^[ -~]*$/, "A header's value must be one line of ASCII text."))
  .refine(
    (headers) => Object.keys(headers).every((name) => /^[\w!#$%&'*+.^`|~-]+$/.test(name)),
    "A header's name must be one word, such as X-Team.",
  )
  .refine(
    (headers) => !Object.keys(headers).some((name) => /^(?:host|content-length|transfer-encoding)$/i.test(name)),
    "The connection sets Host, Content-Length and Transfer-Encoding. Remove them.",
  );

const plainKeys = {
  name: text.optional().describe('The model\'s name, PROVIDER:NAME, a profile, or "local" for the embedded model.'),
  ...placeKeys,
  api: z.enum(APIS).optional().describe("The wire protocol. Only chat, for Chat Completions, is supported so far."),
  temperature: z
    .number()
    .min(0)
    .max(2)
    .nullable()
    .optional()
    .describe("The default is 0, and 0.7 for a model that writes. With null, none is sent."),
  topP: z.number().min(0).max(1).optional().describe("Nucleus sampling, sent as top_p."),
  stop: z
    .union([text, z.array(text)])
    .optional()
    .describe("Texts that end a reply."),
  reasoningEffort: z
    .enum(["none", "minimal", "low", "medium", "high", "xhigh", "max"])
    .optional()
    .describe("How long a reasoning model thinks."),
  responseFormat: z
    .enum(["json_object", "text"])
    .optional()
    .describe('A response format with no schema. For a JSON Schema, use the suite\'s "schema".'),
  extra: extraSchema.optional().describe("Merged into the request's body, last. A null removes that key."),
  headers: headersSchema.optional().describe("HTTP headers that go with every request."),
  maxTokens: z.int().positive().optional().describe("The longest reply, in tokens."),
  price: keys({
    input: perMillion.describe("Dollars for a million input tokens."),
    output: perMillion.describe("Dollars for a million output tokens, reasoning included."),
    cachedInput: perMillion.optional().describe("Dollars for a million input tokens from the provider's cache."),
  })
    .optional()
    .describe("Dollars for a million tokens. Known models need none."),
  concurrency: z.int().positive().optional().describe("The most calls at once to this model."),
  requestsPerMinute: z.number().positive().optional().describe("The most requests in any minute."),
  tokensPerMinute: z.int().positive().optional().describe("The most tokens, in and out, in any minute."),
  timeoutSeconds: seconds.optional().describe("How long one try may take."),
  outageSeconds: seconds.optional().describe("How long to wait for a dead endpoint before the run stops."),
  stream: z.boolean().optional().describe("Whether replies are streamed. The default is to, once they prove slow."),
};

const byName = text.transform((name): { name?: string } => ({ name }));
const plain = keys(plainKeys);
const options = keys({
  ...plainKeys,
  fallback: z
    .union([byName, plain])
    .optional()
    .describe("The model that takes over if this one stops answering. Not for the task model."),
});

/** A model as the user writes it. What it leaves out is filled in by `resolveModels`. */
export type ModelSetting = z.infer<typeof plain> & { fallback?: z.infer<typeof plain> };

export const modelSchema = z.union([text.transform((name): ModelSetting => ({ name })), options]);
export const profilesSchema = z.record(z.string(), modelSchema);

export function isPlaced(setting: ModelSetting): boolean {
  return PLACE_KEYS.some((key) => setting[key] !== undefined);
}

/** Reads `PROVIDER:NAME`. A name may hold colons of its own, as Ollama's do. */
export function splitName(spelled: string): { provider?: ProviderName; name?: string; command?: string } {
  const [head, ...rest] = spelled.split(":");
  const provider = PROVIDERS.find((each) => each === head);
  if (!provider || rest.length === 0) return { name: spelled };
  const name = rest.join(":") || undefined;
  return provider === "command" ? { provider, command: name } : { provider, name };
}
