import { PRESETS, type PresetName } from "../../../providers/endpoint/presets";
import type { Api } from "../../../providers/settings/options";

/** How a provider of promptfoo's is reached. */
export interface Route {
  /** `undefined` means the user's default endpoint, or the address of `provider`. */
  baseUrl?: string;
  apiKeyEnv?: string;
  provider?: PresetName;
  /** The protocol that promptfoo speaks to the vendor, if it is not Chat Completions. */
  api?: Api;
}

export const ROUTES: ReadonlyMap<string, Route> = new Map<string, Route>([
  ["openai", {}],
  ["anthropic", { baseUrl: PRESETS.anthropic.baseUrl, apiKeyEnv: "ANTHROPIC_API_KEY", api: "messages" }],
  ["google", { baseUrl: PRESETS.gemini.baseUrl, apiKeyEnv: "GOOGLE_API_KEY", api: "gemini" }],
  ["azure", { provider: "azure" }],
  ["azureopenai", { provider: "azure" }],
  ["bedrock", { provider: "bedrock" }],
  ["vertex", { provider: "vertex" }],
  ["ollama", { baseUrl: "http://localhost:11434/v1" }],
  ["litellm", { baseUrl: "http://localhost:4000" }],
  ["openrouter", { baseUrl: PRESETS.openrouter.baseUrl, apiKeyEnv: "OPENROUTER_API_KEY" }],
  ["groq", { baseUrl: "https://api.groq.com/openai/v1", apiKeyEnv: "GROQ_API_KEY" }],
  ["mistral", { baseUrl: "https://api.mistral.ai/v1", apiKeyEnv: "MISTRAL_API_KEY" }],
  ["deepseek", { baseUrl: "https://api.deepseek.com/v1", apiKeyEnv: "DEEPSEEK_API_KEY" }],
  ["xai", { baseUrl: "https://api.x.ai/v1", apiKeyEnv: "XAI_API_KEY" }],
  ["togetherai", { baseUrl: "https://api.together.xyz/v1", apiKeyEnv: "TOGETHER_API_KEY" }],
  ["fireworks", { baseUrl: "https://api.fireworks.ai/inference/v1", apiKeyEnv: "FIREWORKS_API_KEY" }],
  ["cerebras", { baseUrl: "https://api.cerebras.ai/v1", apiKeyEnv: "CEREBRAS_API_KEY" }],
  ["perplexity", { baseUrl: "https://api.perplexity.ai", apiKeyEnv: "PERPLEXITY_API_KEY" }],
]);

const CHAT_APIS = new Set(["chat", "messages"]);
/** `completion` takes and returns text, so the same model can answer a chat request. */
const NEAR_CHAT_APIS = new Set(["responses", "completion", "converse"]);
const OTHER_APIS =
  /^(?:embeddings?|image|video|audio|speech|tts|transcription|realtime|live|moderation|assistant|agents?|chatkit|codex.*|claude-(?:agent-sdk|code))$/;

export interface Routed {
  vendor: string;
  route: Route;
  /** The model's name, which may hold colons or be empty. */
  name: string;
  /** The API that the id asks for, if it is not chat. */
  api: string | undefined;
}

/** Reads `vendor:model` and `vendor:api:model`. */
export function routeOf(id: string): Routed | undefined {
  const [vendor = "", second = "", ...rest] = id.split(":");
  const route = ROUTES.get(vendor);
  if (!route || OTHER_APIS.test(second)) return undefined;
  const api = NEAR_CHAT_APIS.has(second) ? second : undefined;
  return { vendor, route, api, name: (api || CHAT_APIS.has(second) ? rest : [second, ...rest]).join(":") };
}
