import OpenAI from "openai";
import { exactJson } from "../../base/large-integers";
import { type Post, type Posted, postWith } from "../endpoint/post";
import { type EndpointConnection, headersFor } from "../http/connection";
import { checked, throughSdk } from "../http/exchange";

interface ClientOptions {
  /** Azure's dated routes have the deployment in their path, except that of Responses. */
  deployment?: string;
  onHeaders?(headers: Posted["headers"]): void;
  onBody?(text: string): void;
}

function clientFor(
  { baseUrl, apiVersion }: EndpointConnection,
  deployment: string | undefined,
  fetch?: typeof globalThis.fetch,
): OpenAI {
  const dated = apiVersion !== undefined && /^\d{4}-/.test(apiVersion);
  const path = deployment === undefined ? "" : `/deployments/${encodeURIComponent(deployment)}`;
  return new OpenAI({
    baseURL: dated ? baseUrl.replace(/\/openai\/v1$/, () => `/openai${path}`) : baseUrl,
    defaultQuery: apiVersion === undefined ? undefined : { "api-version": apiVersion },
    apiKey: "unused",
    // The gate handles retries and timeouts.
    maxRetries: 0,
    timeout: 2 ** 31 - 1,
    logLevel: "off",
    fetch,
  });
}

/** Makes one call through OpenAI's SDK. */
export function withClient<T>(
  endpoint: EndpointConnection,
  { deployment, ...listeners }: ClientOptions,
  call: (client: OpenAI) => Promise<T>,
): Promise<T> {
  const headers = async (ofSdk: Headers): Promise<Record<string, string>> => {
    const type = ofSdk.get("content-type");
    return { ...(await headersFor(endpoint)), ...(type?.startsWith("multipart/") && { "content-type": type }) };
  };
  return throughSdk(endpoint, { headers, ...listeners }, (fetch) => call(clientFor(endpoint, deployment, fetch)));
}

/** Posts to the route of Chat Completions. A run makes so many such calls that the SDK's own work on each would slow it. */
export function chatRoute(
  endpoint: EndpointConnection,
  model: string,
  post: Post = postWith(endpoint.fetch),
): (body: object, signal: AbortSignal) => Promise<Posted> {
  const url = clientFor(endpoint, model).buildURL("/chat/completions", undefined);
  return async (body, signal) => {
    const headers = await headersFor(endpoint);
    return checked(url, endpoint, (to) => post(to, { headers, body: exactJson(body), signal }));
  };
}
