export const OPENAI_URL = "https://api.openai.com/v1";

/** An OpenAI-compatible service that Burnish knows. */
export interface Preset {
  label: string;
  /** Where it is, unless each account has an address of its own. */
  baseUrl?: string;
  /** The variables that hold its key. One without any runs on the user's own machine. */
  keyVariables: string[];
  /** The variable that moves the service, and its key with it. */
  addressVariable?: string;
  /** What is added to an address that ends above the API. */
  route?: string;
  /** Hosts that are this service, whatever the suite calls them. */
  hosts?: RegExp;
  /** Names that only this service has. */
  names?: RegExp;
  /** More calls at once would only wait in its queue. */
  concurrency?: number;
}

const TABLE = {
  openai: {
    label: "OpenAI",
    baseUrl: OPENAI_URL,
    keyVariables: ["OPENAI_API_KEY"],
    addressVariable: "OPENAI_BASE_URL",
    hosts: /^api\.openai\.com$/,
  },
  azure: {
    label: "Azure OpenAI",
    keyVariables: ["AZURE_OPENAI_API_KEY"],
    addressVariable: "AZURE_OPENAI_ENDPOINT",
    route: "/openai/v1",
    hosts: /\.(?:openai|cognitiveservices|services\.ai)\.azure\.(?:com|us|cn)$/,
  },
  anthropic: {
    label: "Anthropic",
    baseUrl: "https://api.anthropic.com/v1",
    keyVariables: ["ANTHROPIC_API_KEY"],
    addressVariable: "ANTHROPIC_BASE_URL",
    route: "/v1",
    hosts: /^api\.anthropic\.com$/,
    names: /^claude-/,
  },
  gemini: {
    label: "Gemini",
    baseUrl: "https://generativelanguage.googleapis.com/v1beta/openai",
    keyVariables: ["GEMINI_API_KEY", "GOOGLE_API_KEY"],
    hosts: /^generativelanguage\.googleapis\.com$/,
    names: /^gemini-/,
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

/** One spelling for each endpoint, so that a key is found again and is never sent to another. */
export function normalUrl(baseUrl: string): string {
  const { origin, pathname } = new URL(baseUrl);
  return origin + pathname.replace(/\/+$/, "").replace(/\/chat\/completions$/, "");
}

/** The same, with the route that a service's own docs leave out of its address. */
export function addressFor(preset: PresetName | undefined, baseUrl: string): string {
  const url = normalUrl(baseUrl);
  const route = preset && PRESETS[preset].route;
  if (!route || /\/v1$|\/deployments\//.test(url)) return url;
  return (preset === "azure" ? url.replace(/\/openai$/, "") : url) + route;
}

export function presetAt(baseUrl: string): PresetName | undefined {
  const { hostname } = new URL(baseUrl);
  return PRESET_NAMES.find((name) => PRESETS[name].hosts?.test(hostname));
}

export function isNearby(baseUrl: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(new URL(baseUrl).hostname);
}
