import type { ProviderAdapter } from "../adapter";
import type { EndpointSource } from "../endpoint/endpoint";
import type { PresetName } from "../endpoint/presets";
import { type EndpointKeys, endpointSettings } from "../endpoint/settings";
import { ENDPOINT_TRAITS, endpointCapabilities } from "../endpoint/traits";
import { SENDABLE_KEYS } from "../settings/options";

/** Gemini's own protocol, `generateContent`, at any endpoint that speaks it, and through Vertex AI. */
export const geminiAdapter: ProviderAdapter<EndpointSource<"gemini">, EndpointKeys, PresetName> = {
  ...ENDPOINT_TRAITS,
  id: "gemini",
  api: "gemini",
  settings: endpointSettings("gemini"),
  capabilities: (source) => ({ ...endpointCapabilities(source), sends: SENDABLE_KEYS }),
  open: async (...given) => (await import("./provider")).geminiProvider(...given),
  bodyWriter: async () => (await import("./body")).geminiBody,
};
