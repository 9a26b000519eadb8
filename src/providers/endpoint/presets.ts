export const OPENAI_URL = "https://api.openai.com/v1";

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

  /** The environment variables that hold the key. A service with none is a server that users run themselves. */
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

const TABLE = {
  openai: {
    label: "OpenAI",
    baseUrl: OPENAI_URL,
    keyVariables: ["OPENAI_API_KEY"],
    addressVariable: "OPENAI_BASE_URL",
    hosts: /^api\.openai\.com$/,
    isGeneric: true,
    embeddingModel: "text-embedding-3-small",
  },
  azure: {
    label: "Azure OpenAI",
    keyVariables: ["AZURE_OPENAI_API_KEY"],
    addressVariable: "AZURE_OPENAI_ENDPOINT",
    exampleUrl: "https://NAME.openai.azure.com",
    route: "/openai/v1",
    partialRoute: /\/openai$/,
    takesApiVersion: true,
    keyHint: "AZURE_OPENAI_API_KEY with AZURE_OPENAI_ENDPOINT",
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
    keyHeaders: (key) => ({ "x-api-key": key, "anthropic-version": "2023-06-01", ...bearerHeader(key) }),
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
  },
  openrouter: {
    label: "OpenRouter",
    baseUrl: "https://openrouter.ai/api/v1",
    keyVariables: ["OPENROUTER_API_KEY"],
    hosts: /^openrouter\.ai$/,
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

/** One spelling for each endpoint, so that a stored key is found again and is never sent to another endpoint. */
export function normalUrl(baseUrl: string): string {
  const { origin, pathname } = new URL(baseUrl);
  return origin + pathname.replace(/\/+$/, "").replace(/\/chat\/completions$/, "");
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

export function isLoopback(baseUrl: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(new URL(baseUrl).hostname);
}
