import { BaseAnthropic } from "@anthropic-ai/sdk/client";
import type { ProviderContext } from "../context";
import { anthropicHeaders, presetOf } from "../endpoint/presets";
import { type EndpointConnection, headersFor } from "../http/connection";
import { type MessagesClient, SDK_OPTIONS } from "./sdk-options";

/** Anthropic's client for an endpoint. Each cloud has a client of its own, which is loaded only for that cloud. */
export async function clientFor(endpoint: EndpointConnection, context: ProviderContext): Promise<MessagesClient> {
  const { cloud } = presetOf(endpoint.preset);
  if (cloud?.name === "aws") return (await import("./bedrock")).bedrockClient(endpoint, context);
  if (cloud?.name === "google") return (await import("./vertex")).vertexClient(endpoint);
  // The SDK adds `/v1/messages`.
  const baseURL = endpoint.baseUrl.replace(/\/v1$/, "");
  return {
    with: (fetch) => new BaseAnthropic({ ...SDK_OPTIONS, baseURL, apiKey: "unused", fetch }),
    headers: () => headersFor(endpoint, anthropicHeaders),
  };
}
