import OpenAI, { APIError } from "openai";
import { isObject, parseJson } from "../../base/json";
import { CallError } from "../call-error";
import type { EndpointAddress } from "../endpoint/endpoint";
import { type Post, type Posted, postWith } from "../endpoint/post";
import { bearerHeader, presetOf } from "../endpoint/presets";
import { credentialsIn, lowerCased } from "../settings/headers";
import { redacted } from "../shared/secrets";

/** An endpoint, with all that it takes to call it. */
export interface EndpointConnection extends Omit<EndpointAddress, "apiKeyEnv"> {
  key: string | undefined;
  /** The model's `headers` setting. */
  headers?: Record<string, string>;
  fetch: typeof fetch;
}

const MAX_REDIRECTS = 5;

/** `model` is needed for Azure's dated routes, which have the deployment in their path. */
export function clientFor(endpoint: EndpointConnection, model?: string): OpenAI {
  const { baseUrl, apiVersion } = endpoint;
  const dated = apiVersion !== undefined && /^\d{4}-/.test(apiVersion);
  const deployment = model === undefined ? "" : `/deployments/${encodeURIComponent(model)}`;
  return new OpenAI({
    baseURL: dated ? baseUrl.replace(/\/openai\/v1$/, () => `/openai${deployment}`) : baseUrl,
    defaultQuery: apiVersion === undefined ? undefined : { "api-version": apiVersion },
    apiKey: "unused",
    // The gate handles retries and timeouts.
    maxRetries: 0,
    timeout: 2 ** 31 - 1,
    logLevel: "off",
    fetch: (url, init) => send(String(url), init, endpoint),
  });
}

/** The secrets to redact from a reply that quotes them. */
export function secretsOf({ key, headers }: EndpointConnection): string[] {
  return [...(key ? [key] : []), ...credentialsIn(headers)];
}

/** What to redact from an error's text: the secrets, and every other header's value. */
export function hiddenInErrors(endpoint: EndpointConnection): string[] {
  return [...secretsOf(endpoint), ...Object.values(endpoint.headers ?? {})];
}

/** The SDK adds headers from OPENAI_* variables, which were not meant for every endpoint. Only the headers made here are sent. */
function headersFor(endpoint: EndpointConnection): Record<string, string> {
  return { ...standardHeaders(endpoint), ...lowerCased(endpoint.headers) };
}

function standardHeaders({ key, preset }: EndpointConnection): Record<string, string> {
  const plain = { accept: "application/json", "content-type": "application/json" };
  const { keyHeaders = bearerHeader } = presetOf(preset);
  return key ? { ...plain, ...keyHeaders(key) } : plain;
}

async function send(url: string, init: RequestInit | undefined, endpoint: EndpointConnection): Promise<Response> {
  const type = new Headers(init?.headers).get("content-type");
  const headers = { ...headersFor(endpoint), ...(type?.startsWith("multipart/") && { "content-type": type }) };
  const response = await followRedirects(url, endpoint, (to) =>
    endpoint.fetch(to, { ...init, headers, redirect: "manual" }),
  );
  if (response.status < 400) return response;
  const error = await errorIn(response, endpoint);
  return new Response(JSON.stringify({ error }), { status: response.status, headers: [...response.headers] });
}

/** Posts to one route, and fails as the SDK would. A run makes so many chat calls that the SDK's own work on each would slow it. */
export function routeTo(
  route: string,
  endpoint: EndpointConnection,
  model: string,
  post: Post = postWith(endpoint.fetch),
): (body: object, signal: AbortSignal) => Promise<Posted> {
  const url = clientFor(endpoint, model).buildURL(route, undefined);
  const headers = headersFor(endpoint);
  return async (body, signal) => {
    const response = await followRedirects(url, endpoint, (to) =>
      post(to, { headers, body: JSON.stringify(body), signal }),
    );
    if (response.status < 300) return response;
    const error = await errorIn(response, endpoint);
    // `APIError` only calls `get` on the headers.
    throw APIError.generate(response.status, { error }, undefined, response.headers as Headers);
  };
}

/** Follows redirects within the endpoint's origin only. `fetch` would follow one anywhere, with the prompt and with a key in any header but `authorization`. */
async function followRedirects<R extends Posted>(
  first: string,
  endpoint: EndpointConnection,
  ask: (url: string) => Promise<R>,
): Promise<R> {
  for (let url = first, hops = 0; ; hops++) {
    const response = await ask(url);
    const location = response.headers.get("location");
    if (response.status < 300 || response.status >= 400 || location === null) return response;
    await response.text();
    const next = new URL(location, url);
    if (next.origin !== new URL(first).origin || hops === MAX_REDIRECTS) {
      const target = redacted(next.origin + next.pathname, secretsOf(endpoint));
      throw new CallError(
        "fatal",
        `${endpoint.baseUrl} redirects to ${target}, and nothing was sent there. If you trust that address, make it the "baseUrl".`,
      );
    }
    url = next.href;
  }
}

/** Errors come as `{ error: {…} }`, inside an array, as `{ error: "…" }`, or bare. The SDK reads only the first form. */
async function errorIn(response: Posted, endpoint: EndpointConnection): Promise<object> {
  const text = redacted(await response.text().catch(() => ""), secretsOf(endpoint), 3);
  const parsed = parseJson(text);
  const body = Array.isArray(parsed) ? parsed[0] : parsed;
  const inner = isObject(body) ? (body.error ?? body.detail ?? body) : text;
  return isObject(inner) ? inner : { message: typeof inner === "string" ? inner : text };
}
