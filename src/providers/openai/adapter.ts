import type { ProviderAdapter } from "../adapter";
import type { EndpointSource } from "../endpoint/endpoint";
import type { PresetName } from "../endpoint/presets";
import { type EndpointKeys, endpointSettings } from "../endpoint/settings";
import { ENDPOINT_TRAITS, endpointCapabilities } from "../endpoint/traits";
import { SENDABLE_KEYS } from "../settings/options";

/** OpenAI's Chat Completions protocol, with its embeddings and audio routes, at any endpoint that speaks it. */
export const openAiAdapter: ProviderAdapter<EndpointSource<"openai">, EndpointKeys, PresetName> = {
  ...ENDPOINT_TRAITS,
  id: "openai",
  api: "chat",
  settings: endpointSettings("openai"),
  capabilities: (source) => ({ ...endpointCapabilities(source), sends: SENDABLE_KEYS, embeddings: true }),
  open: async (...given) => (await import("./provider")).openAiProvider(...given),
  bodyWriter: async () => (await import("./body")).chatBody,
  listModels: async (endpoint, context) => (await import("./list")).listModels(endpoint, context),
  transcribe: async (...given) => (await import("./transcribe")).transcribe(...given),
};
