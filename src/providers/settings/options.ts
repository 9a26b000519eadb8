import * as z from "zod";
import { isObject } from "../../base/json";
import { type Location, Problem } from "../../base/problem";
import { keys } from "../../base/schema";

const text = z.string().min(1);
const seconds = z.number().positive().max(86_400);
const perMillion = z.number().min(0);

/** The wire protocols that a model's `api` key can name. */
export const APIS = ["chat", "responses", "messages", "gemini"] as const;
export type Api = (typeof APIS)[number];
export const DEFAULT_API: Api = "chat";
export const API_LABELS: Record<Api, string> = {
  chat: "Chat Completions",
  responses: "Responses",
  messages: "Messages",
  gemini: "Gemini's own protocol",
};

const extraSchema = z
  .record(z.string(), z.json())
  .refine(
    (extra) => !("model" in extra || "messages" in extra),
    'It must not set "model" or "messages". Give the model as "name", and the messages as the suite\'s "prompt".',
  )
  .refine(
    ({ generationConfig: config }) => !isObject(config) || !("maxOutputTokens" in config || "candidateCount" in config),
    'A cap must know the reply\'s size. Give its limit as "maxTokens", and a number of candidates as "n" in "extra".',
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

/** The keys that a model has whatever its provider, besides its name. */
export const OPTION_KEYS = {
  api: z
    .enum(APIS)
    .optional()
    .describe(
      "The wire protocol. The default is that of the prompt's call, or else the one that suits the provider and the model.",
    ),
  temperature: z
    .number()
    .min(0)
    .max(2)
    .nullable()
    .optional()
    .describe(
      "The default is 0, and 0.7 for a model that writes, unless the model should get none. With null, none is sent.",
    ),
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
    cacheWrite: perMillion
      .optional()
      .describe(
        "Dollars for a million input tokens that are written to that cache. The default is 1.25 times the input.",
      ),
  })
    .optional()
    .describe("Dollars for a million tokens. Known models need none."),
  concurrency: z.int().positive().optional().describe("The most calls at once to this model."),
  requestsPerMinute: z.number().positive().optional().describe("The most requests in any minute."),
  tokensPerMinute: z.int().positive().optional().describe("The most tokens, in and out, in any minute."),
  timeoutSeconds: seconds.optional().describe("How long one try may take."),
  outageSeconds: seconds.optional().describe("How long to wait for a dead endpoint before the run stops."),
  stream: z.boolean().optional().describe("Whether replies are streamed. By default they are, once they prove slow."),
  promptCache: z
    .boolean()
    .optional()
    .describe(
      "With false, the provider is not asked to cache what requests share, and no call is sent ahead of the rest.",
    ),
};
export type ModelOptions = z.infer<z.ZodObject<typeof OPTION_KEYS>>;

/** What a model sends with every request. Its temperature, `topP` and reply limit are apart, since a request may change them. */
export type RequestSettings = Pick<ModelOptions, "reasoningEffort" | "stop" | "responseFormat" | "extra">;

/** The options that go in a request's body, and that not every provider can send. */
export const BODY_KEYS = ["temperature", "topP", "stop", "reasoningEffort", "responseFormat", "extra"] as const;
/** All the options that not every provider can send. */
export const SENDABLE_KEYS = ["api", ...BODY_KEYS, "headers"] as const;
export type SendableKey = (typeof SENDABLE_KEYS)[number];

/** The model's name, for a provider that has no default model. */
export function requiredName({ name }: { name?: string }, location: Location | undefined): string {
  if (name === undefined) throw new Problem('Add the model\'s "name", as its provider knows it.', location);
  return name;
}
