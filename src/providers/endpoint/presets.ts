import type { Api } from "../settings/options";
import { gptVersionOf, isOnlyInResponses, isOpenAiReasoner } from "../shared/generations";

export const OPENAI_URL = "https://api.openai.com/v1";

/** Where a service's route for Chat Completions differs from OpenAI's. */
export interface ChatDifferences {
  /** It refuses a `file` part but reads a PDF as an image, or it leaves the part out in silence. */
  pdfs?: "as-images" | "ignored";
  /** It takes only the schemas that Anthropic's own protocol takes. */
  schemas?: "anthropic";
  /** It passes `cache_control` on to Claude. */
  passesCacheControl?: boolean;
}

/** A cloud, whose SDK signs requests with the user's own credentials. */
interface Cloud {
  name: "aws" | "google";
  /** The only hosts that those credentials go to, besides the address in the user's own `addressVariable`. */
  hosts: RegExp;
  urlIn(region: string): string;
  regionVariables: string[];
  defaultRegion: string;
  projectVariables?: string[];
  /** The models that Burnish can call there. */
  models: { names: RegExp; said: string; example: string };
}

/** A service that Burnish knows. A row of the table declares all the ways in which its service differs. */
export interface Preset {
  label: string;
  /** The service's address, unless each account has its own. */
  baseUrl?: string;
  /** What an account's own address looks like, for a service with no `baseUrl`. */
  exampleUrl?: string;
  /** The name stands for any compatible endpoint: the user's default one, or else this service. */
  isGeneric?: boolean;
  /** The environment variable that gives the service another address. The service's key then goes to that address. */
  addressVariable?: string;
  /** The path to add to an address that stops short of the API. */
  route?: string;
  /** The start of `route`, if the service's own docs end an address with it. */
  partialRoute?: RegExp;
  /** Hosts that are this service, whatever the suite calls them. */
  hosts?: RegExp;
  /** Names of models that only this service has. */
  modelNames?: RegExp;
  /** An endpoint at an unknown host is taken for this service if the model sets `apiVersion`. */
  takesApiVersion?: boolean;
  /** The protocols that the service speaks, if it does not speak whichever one a model names. */
  apis?: Api[];
  /** The protocol of the service's models, where it is not Chat Completions. */
  apiFor?(model: string): Api;
  inChat?: ChatDifferences;
  cloud?: Cloud;
  /** It takes Microsoft Entra ID's tokens in place of a key. */
  takesEntra?: boolean;

  /** The environment variables that hold the key. A service with none is a cloud, or a server that users run themselves. */
  keyVariables: string[];
  /** What to tell a user with no key to set. The default is the first of `keyVariables`. */
  keyHint?: string;
  /** The headers that carry the key. The default is a bearer token. */
  keyHeaders?(key: string): Record<string, string>;

  /** The query that makes the service list all its models at once. */
  listQuery?: Record<string, number>;
  /** What the list puts before a model's name, and a request leaves out. */
  listPrefix?: RegExp;
  /** A request names a deployment, while the list has the models that could be deployed. */
  usesDeployments?: boolean;
  /** An embedding model that every account has. */
  embeddingModel?: string;
  /** The default number of calls at once. More would only wait in the server's queue. */
  concurrency?: number;
  /** The service's name in OpenTelemetry's GenAI conventions, if that is not its name here. */
  telemetryName?: string;
}

/** From GPT-5.4 on, Chat Completions refuses tools for a model that reasons. */
const openAiApiFor = (model: string): Api =>
  isOnlyInResponses(model) || (isOpenAiReasoner(model) && (gptVersionOf(model) ?? 0) >= 5.4) ? "responses" : "chat";

const TABLE = {
  openai: {
    label: "OpenAI",
    baseUrl: OPENAI_URL,
    keyVariables: ["OPENAI_API_KEY"],
    addressVariable: "OPENAI_BASE_URL",
    hosts: /^api\.openai\.com$/,
    isGeneric: true,
    apis: ["chat", "responses"],
    apiFor: openAiApiFor,
    embeddingModel: "text-embedding-3-small",
  },
  azure: {
    label: "Azure OpenAI",
    keyVariables: ["AZURE_OPENAI_API_KEY", "AZURE_API_KEY"],
    addressVariable: "AZURE_OPENAI_ENDPOINT",
    exampleUrl: "https://NAME.openai.azure.com",
    route: "/openai/v1",
    partialRoute: /\/openai$/,
    takesApiVersion: true,
    apiFor: openAiApiFor,
    takesEntra: true,
    keyHint: 'AZURE_OPENAI_API_KEY with AZURE_OPENAI_ENDPOINT, or "auth: entra" on the model',
    // An Entra token is a JWT, and goes where other services take their keys.
    keyHeaders: (key): Record<string, string> => (key.startsWith("eyJ") ? bearerHeader(key) : { "api-key": key }),
    usesDeployments: true,
    telemetryName: "azure.ai.openai",
    hosts: /\.(?:openai|cognitiveservices|services\.ai)\.azure\.(?:com|us|cn)$/,
  },
  anthropic: {
    label: "Anthropic",
    baseUrl: "https://api.anthropic.com/v1",
    keyVariables: ["ANTHROPIC_API_KEY"],
    addressVariable: "ANTHROPIC_BASE_URL",
    route: "/v1",
    hosts: /^api\.anthropic\.com$/,
    modelNames: /^claude-/,
    // Anthropic lists its models only on its own API, which takes the key in another header.
    keyHeaders: anthropicHeaders,
    apis: ["messages", "chat"],
    apiFor: () => "messages",
    inChat: { pdfs: "ignored", schemas: "anthropic" },
    listQuery: { limit: 1000 },
  },
  gemini: {
    label: "Gemini",
    baseUrl: "https://generativelanguage.googleapis.com/v1beta/openai",
    keyVariables: ["GEMINI_API_KEY", "GOOGLE_API_KEY"],
    hosts: /^generativelanguage\.googleapis\.com$/,
    modelNames: /^gemini-/,
    listPrefix: /^models\//,
    telemetryName: "gcp.gemini",
    apis: ["gemini", "chat"],
    apiFor: () => "gemini",
    inChat: { pdfs: "as-images" },
  },
  bedrock: {
    label: "Amazon Bedrock",
    keyVariables: ["AWS_BEARER_TOKEN_BEDROCK"],
    addressVariable: "ANTHROPIC_BEDROCK_BASE_URL",
    apis: ["messages"],
    apiFor: () => "messages",
    telemetryName: "aws.bedrock",
    cloud: {
      name: "aws",
      hosts:
        /^bedrock-runtime(?:-fips)?\.[a-z]{2}(?:-[a-z]+)+-\d\.amazonaws\.com$|\.bedrock-runtime\.[a-z\d-]+\.vpce\.amazonaws\.com$/,
      urlIn: (region) => `https://bedrock-runtime.${region}.amazonaws.com`,
      regionVariables: ["AWS_REGION", "AWS_DEFAULT_REGION"],
      defaultRegion: "us-east-1",
      models: { names: /claude|^arn:/, said: "Claude", example: "us.anthropic.claude-sonnet-4-6" },
    },
  },
  vertex: {
    label: "Vertex AI",
    keyVariables: [],
    addressVariable: "ANTHROPIC_VERTEX_BASE_URL",
    route: "/v1",
    apis: ["gemini", "messages"],
    apiFor: (model) => (model.startsWith("claude-") ? "messages" : "gemini"),
    telemetryName: "gcp.vertex_ai",
    cloud: {
      name: "google",
      hosts: /^(?:[a-z\d-]+-)?aiplatform\.(?:(?:us|eu)\.rep\.)?googleapis\.com$/,
      urlIn: (region) =>
        `https://${region === "global" ? "aiplatform" : region.includes("-") ? `${region}-aiplatform` : `aiplatform.${region}.rep`}.googleapis.com/v1`,
      regionVariables: ["GOOGLE_CLOUD_LOCATION", "CLOUD_ML_REGION"],
      defaultRegion: "global",
      projectVariables: ["GOOGLE_CLOUD_PROJECT", "ANTHROPIC_VERTEX_PROJECT_ID"],
      models: { names: /^claude-|gemini-|^projects\//, said: "Gemini and Claude", example: "gemini-2.5-flash" },
    },
  },
  openrouter: {
    label: "OpenRouter",
    baseUrl: "https://openrouter.ai/api/v1",
    keyVariables: ["OPENROUTER_API_KEY"],
    hosts: /^openrouter\.ai$/,
    apis: ["chat", "responses", "messages"],
    inChat: { passesCacheControl: true },
  },
  ollama: { label: "Ollama", baseUrl: "http://127.0.0.1:11434/v1", keyVariables: [], route: "/v1", concurrency: 4 },
  lmstudio: { label: "LM Studio", baseUrl: "http://127.0.0.1:1234/v1", keyVariables: [], route: "/v1", concurrency: 4 },
  llamacpp: { label: "llama.cpp", baseUrl: "http://127.0.0.1:8080/v1", keyVariables: [], route: "/v1", concurrency: 4 },
  vllm: { label: "vLLM", baseUrl: "http://127.0.0.1:8000/v1", keyVariables: [], route: "/v1" },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof TABLE;
export const PRESETS: Record<PresetName, Preset> = TABLE;
export const PRESET_NAMES = Object.keys(TABLE) as PresetName[];
/** The preset of a model that names none. */
export const DEFAULT_PRESET: PresetName = "openai";

/** A preset's row. An endpoint with no preset has no differences to declare. */
export function presetOf(name: PresetName | undefined): Partial<Preset> {
  return name ? PRESETS[name] : {};
}

export function bearerHeader(key: string): Record<string, string> {
  return { authorization: `Bearer ${key}` };
}

/** Anthropic takes a key in either header, and each gateway in one of them. */
export function anthropicHeaders(key: string | undefined): Record<string, string> {
  return { "anthropic-version": "2023-06-01", ...(key && { "x-api-key": key, ...bearerHeader(key) }) };
}

/** One spelling for each endpoint, so that a stored key is found again and is never sent to another endpoint. */
export function normalUrl(baseUrl: string): string {
  const { origin, pathname } = new URL(baseUrl);
  return origin + pathname.replace(/\/+$/, "").replace(/\/chat\/completions$|(?<=\/v1)\/(?:responses|messages)$/, "");
}

/** The normal spelling, with the route that a service's own docs leave out of its address. */
export function addressFor(preset: PresetName | undefined, baseUrl: string): string {
  const url = normalUrl(baseUrl);
  const { route, partialRoute } = presetOf(preset);
  if (!route || /\/v1$|\/deployments\//.test(url)) return url;
  return (partialRoute ? url.replace(partialRoute, "") : url) + route;
}

export function presetAt(baseUrl: string): PresetName | undefined {
  const { hostname } = new URL(baseUrl);
  return PRESET_NAMES.find((name) => PRESETS[name].hosts?.test(hostname));
}

/** The only service that has models of this name, if there is one. */
export function makerOf(model = ""): PresetName | undefined {
  return PRESET_NAMES.find((name) => PRESETS[name].modelNames?.test(model));
}

export function isLoopback(baseUrl: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(new URL(baseUrl).hostname);
}
