import type { Location } from "../../base/problem";
import type { ProviderContext } from "../context";
import type { EndpointAddress } from "../endpoint/endpoint";
import { keyFor, signsInWithEntra } from "../endpoint/keys";
import { bearerHeader, presetOf } from "../endpoint/presets";
import { credentialsIn, lowerCased } from "../settings/headers";

/** An endpoint, with all that it takes to call it. */
export interface EndpointConnection extends Omit<EndpointAddress, "apiKeyEnv"> {
  /** The key, or the latest token. */
  key: string | undefined;
  /** Gives a token that is valid now, for an endpoint whose tokens expire. */
  renewKey?(): Promise<string>;
  /** The model's `headers` setting. */
  headers?: Record<string, string>;
  fetch: typeof fetch;
}

export async function connectionTo(
  endpoint: EndpointAddress,
  context: ProviderContext,
  { headers, location }: { headers?: Record<string, string>; location?: Location } = {},
): Promise<EndpointConnection> {
  const connection = { ...endpoint, headers, key: undefined, fetch: context.fetch };
  if (!(await signsInWithEntra(endpoint, location, context)))
    return { ...connection, key: await keyFor(endpoint, location, context) };
  return { ...connection, renewKey: (await import("./entra")).entraTokens(endpoint.baseUrl) };
}

/** The secrets to redact from a reply that quotes them. */
export function secretsOf({ key, headers }: EndpointConnection): string[] {
  return [...(key ? [key] : []), ...credentialsIn(headers)];
}

/** What to redact from an error's text: the secrets, and every other header's value. */
export function hiddenInErrors(endpoint: EndpointConnection): string[] {
  return [...secretsOf(endpoint), ...Object.values(endpoint.headers ?? {})];
}

/**
 * All the headers of a request. An SDK adds others from environment variables, which were not meant for every endpoint.
 * `ofProtocol` gives those that the wire protocol needs.
 */
export async function headersFor(
  endpoint: EndpointConnection,
  ofProtocol?: (key: string | undefined) => Record<string, string>,
): Promise<Record<string, string>> {
  if (endpoint.renewKey) endpoint.key = await endpoint.renewKey();
  const { key, preset, headers } = endpoint;
  const { keyHeaders = bearerHeader } = presetOf(preset);
  return {
    accept: "application/json",
    "content-type": "application/json",
    ...(ofProtocol ? ofProtocol(key) : key && keyHeaders(key)),
    ...lowerCased(headers),
  };
}
