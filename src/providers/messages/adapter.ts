import type { ProviderAdapter } from "../adapter";
import type { EndpointSource } from "../endpoint/endpoint";
import type { PresetName } from "../endpoint/presets";
import { type EndpointKeys, endpointSettings } from "../endpoint/settings";
import { ENDPOINT_TRAITS, endpointCapabilities } from "../endpoint/traits";
import { SENDABLE_KEYS } from "../settings/options";
import { replyLimitsOf } from "./limits";

/** Anthropic's Messages protocol, at any endpoint that speaks it, and through Bedrock and Vertex AI. */
export const messagesAdapter: ProviderAdapter<EndpointSource<"messages">, EndpointKeys, PresetName> = {
  ...ENDPOINT_TRAITS,
  id: "messages",
  api: "messages",
  settings: endpointSettings("messages"),
  capabilities: (source) => ({
    ...endpointCapabilities(source),
    sends: SENDABLE_KEYS.filter((key) => key !== "responseFormat"),
    howToSendMore: 'Give the suite a "schema", or set "api: chat"',
  }),
  replyLimits: replyLimitsOf,
  open: async (...given) => (await import("./provider")).messagesProvider(...given),
  bodyWriter: async () => (await import("./body")).messagesBody,
};
