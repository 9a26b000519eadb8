import type { ProviderAdapter } from "../adapter";
import type { EndpointSource } from "../endpoint/endpoint";
import type { PresetName } from "../endpoint/presets";
import { type EndpointKeys, endpointSettings } from "../endpoint/settings";
import { ENDPOINT_TRAITS, endpointCapabilities } from "../endpoint/traits";
import { SENDABLE_KEYS } from "../settings/options";

/** OpenAI's Responses protocol, at any endpoint that speaks it. */
export const responsesAdapter: ProviderAdapter<EndpointSource<"responses">, EndpointKeys, PresetName> = {
  ...ENDPOINT_TRAITS,
  id: "responses",
  api: "responses",
  settings: endpointSettings("responses"),
  capabilities: (source) => ({
    ...endpointCapabilities(source),
    sends: SENDABLE_KEYS.filter((key) => key !== "stop"),
    howToSendMore: 'Set "api: chat"',
  }),
  open: async (...given) => (await import("./provider")).responsesProvider(...given),
  bodyWriter: async () => (await import("./body")).responsesBody,
};
