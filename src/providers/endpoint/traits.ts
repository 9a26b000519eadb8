import type { AnySource, Capabilities, ProviderAdapter } from "../adapter";
import type { EndpointAddress } from "./endpoint";
import { isLoopback, PRESETS, presetOf } from "./presets";

/** The parts of an adapter that depend on who serves a model, and not on the wire protocol. */
export const ENDPOINT_TRAITS: Pick<
  ProviderAdapter<AnySource & EndpointAddress>,
  "permission" | "describe" | "cacheIdentity" | "telemetryName"
> = {
  permission: ({ baseUrl, apiKeyEnv }) => ({ kind: "endpoint", baseUrl, apiKeyEnv }),
  describe: ({ baseUrl, apiKeyEnv }) =>
    apiKeyEnv === undefined ? `the endpoint ${baseUrl}` : "an environment variable",
  cacheIdentity: async ({ baseUrl }) => baseUrl,
  telemetryName: ({ provider, preset }) => (preset ? (PRESETS[preset].telemetryName ?? preset) : provider),
};

/** The capabilities that depend on who serves a model. The protocol's adapter adds the rest. */
export function endpointCapabilities({ baseUrl, preset }: EndpointAddress): Omit<Capabilities, "sends"> {
  const { keyVariables, concurrency, embeddingModel, cloud } = presetOf(preset);
  const onThisMachine = isLoopback(baseUrl);
  return {
    baseUrl,
    onThisMachine,
    pricing: onThisMachine && keyVariables?.length === 0 && !cloud ? "free" : "listed",
    defaultLimits: { concurrency },
    limitsPerModel: true,
    files: true,
    tools: true,
    cachesPrefixes: true,
    defaultEmbedder: embeddingModel,
  };
}
