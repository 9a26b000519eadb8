import { AnthropicBedrock } from "@anthropic-ai/bedrock-sdk";
import { fromNodeProviderChain } from "@aws-sdk/credential-providers";
import type { EndpointConnection } from "../http/connection";
import { noCredentials } from "../http/credentials";
import { type Variables, variable } from "../settings/environment";
import { type MessagesClient, SDK_OPTIONS } from "./sdk-options";

type Credentials = ReturnType<typeof fromNodeProviderChain>;

/** Claude on Amazon Bedrock, with a Bedrock API key or else AWS's own chain of credentials. */
export function bedrockClient(
  { baseUrl, region, key, headers }: EndpointConnection,
  variables: Variables,
): MessagesClient {
  const chain = keysInDotEnv(variables) ?? fromNodeProviderChain({ clientConfig: { region } });
  const credentials: Credentials = (...given) =>
    chain(...given).catch((error: unknown) => {
      throw noCredentials("AWS", error, 'Run "aws sso login", or set AWS_PROFILE or AWS_BEARER_TOKEN_BEDROCK');
    });
  return {
    async with(fetch) {
      // The chain keeps its credentials until they expire. Asked here, its failure is not taken for the network's.
      if (!key) await credentials();
      return new AnthropicBedrock({
        ...SDK_OPTIONS,
        baseURL: baseUrl,
        awsRegion: region,
        apiKey: key ?? null,
        providerChainResolver: async () => credentials,
        defaultHeaders: headers,
        fetch,
      });
    },
    // They are signed.
    headers: (ofSdk) => ofSdk,
  };
}

/** The chain reads only the process's own environment. */
function keysInDotEnv({ env, dotEnvs = [] }: Variables): Credentials | undefined {
  for (const layer of [env, ...dotEnvs]) {
    const [accessKeyId, secretAccessKey, sessionToken] = ["ACCESS_KEY_ID", "SECRET_ACCESS_KEY", "SESSION_TOKEN"].map(
      (name) => variable(`AWS_${name}`, { env: layer }),
    );
    if (variable("AWS_PROFILE", { env: layer }) && layer === env) return undefined;
    if (accessKeyId && secretAccessKey) return async () => ({ accessKeyId, secretAccessKey, sessionToken });
  }
  return undefined;
}
