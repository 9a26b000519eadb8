import { DefaultAzureCredential, getBearerTokenProvider } from "@azure/identity";
import { noCredentials } from "./credentials";

/** Microsoft Entra ID's tokens, from Azure's own chain of credentials. A token is kept until shortly before it expires. */
export function entraTokens(baseUrl: string): () => Promise<string> {
  const cloud = /\.azure\.(us|cn)$/.exec(new URL(baseUrl).hostname)?.[1] ?? "com";
  let tokens: (() => Promise<string>) | undefined;
  return async () => {
    try {
      tokens ??= getBearerTokenProvider(
        new DefaultAzureCredential(),
        `https://cognitiveservices.azure.${cloud}/.default`,
      );
      return await tokens();
    } catch (error) {
      throw noCredentials("Microsoft Entra ID", error, 'Run "az login", or set AZURE_CLIENT_ID with its secret');
    }
  };
}
