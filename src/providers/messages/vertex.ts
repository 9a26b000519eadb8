import { AnthropicVertex } from "@anthropic-ai/vertex-sdk";
import type { EndpointConnection } from "../http/connection";
import { googleCredentials } from "../http/google";
import { type MessagesClient, SDK_OPTIONS } from "./sdk-options";

/** Claude on Vertex AI. */
export function vertexClient({ baseUrl, region, project, headers }: EndpointConnection): MessagesClient {
  const signIn = googleCredentials(project);
  return {
    async with(fetch) {
      const { authClient, project: projectId } = await signIn();
      return new AnthropicVertex({
        ...SDK_OPTIONS,
        baseURL: baseUrl,
        region,
        projectId,
        authClient,
        defaultHeaders: headers,
        fetch,
      });
    },
    headers: (ofSdk) => ofSdk,
  };
}
