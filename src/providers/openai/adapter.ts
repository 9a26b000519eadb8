import type { Location } from "../../base/problem";
import type { ProviderAdapter } from "../adapter";
import type { ProviderContext } from "../context";
import type { EndpointAddress } from "../endpoint/endpoint";
import { keyFor } from "../endpoint/keys";
import type { PresetName } from "../endpoint/presets";
import { type EndpointKeys, endpointSettings } from "../endpoint/settings";
import { ENDPOINT_TRAITS, endpointCapabilities } from "../endpoint/traits";
import { SENDABLE_KEYS } from "../settings/options";
import type { EndpointConnection } from "./client";

export interface OpenAiSource extends EndpointAddress {
  provider: "openai";
}

/** OpenAI's Chat Completions protocol, with its embeddings and audio routes, at any endpoint that speaks it. */
export const openAiAdapter: ProviderAdapter<OpenAiSource, EndpointKeys, PresetName> = {
  ...ENDPOINT_TRAITS,
  id: "openai",
  api: "chat",
  settings: endpointSettings("openai"),
  capabilities: (source) => ({
    ...endpointCapabilities(source),
    sends: SENDABLE_KEYS,
    files: true,
    tools: true,
    embeddings: true,
  }),
  async open({ name, source, headers, location, embeds, stream }, context, notify) {
    const connection = await connectionTo(source, context, headers, location);
    if (embeds) return (await import("./embeddings")).embeddingsProvider(name, connection);
    return (await import("./provider")).openAiProvider(name, connection, { notify, stream, post: context.post });
  },
  async listModels(endpoint, context) {
    const connection = await connectionTo(endpoint, context);
    return (await import("./list")).listModels(connection);
  },
  async transcribe({ name, source, headers }, audio, context) {
    const connection = await connectionTo(source, context, headers);
    return (await import("./transcribe")).transcribe(audio, name, connection, context.signal);
  },
};

async function connectionTo(
  endpoint: EndpointAddress,
  context: ProviderContext,
  headers?: Record<string, string>,
  location?: Location,
): Promise<EndpointConnection> {
  return { ...endpoint, headers, key: await keyFor(endpoint, location, context), fetch: context.fetch };
}
