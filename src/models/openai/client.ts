import OpenAI from "openai";
import { isObject, parseJson } from "../../base/json";
import { redacted } from "../keys";
import { CallError } from "../provider";
import type { Served } from "../source";

export interface Endpoint extends Omit<Served, "provider" | "apiKeyEnv"> {
  key: string | undefined;
  fetch: typeof fetch;
}

const MOST_REDIRECTS = 5;

/** `model` is needed for Azure's dated routes, which have the deployment in their path. */
export function clientFor(endpoint: Endpoint, model?: string): OpenAI {
  const { baseUrl, apiVersion } = endpoint;
  const dated = apiVersion !== undefined && /^\d{4}-/.test(apiVersion);
  const deployment = model === undefined ? "" : `/deployments/${encodeURIComponent(model)}`;
  return new OpenAI({
    baseURL: dated ? baseUrl.replace(/\/openai\/v1$/, () => `/openai${deployment}`) : baseUrl,
    defaultQuery: apiVersion === undefined ? undefined : { "api-version": apiVersion },
    apiKey: "unused",
    // The gate retries and keeps time.
    maxRetries: 0,
    timeout: 2 ** 31 - 1,
    logLevel: "off",
    fetch: async (url, init) => inOneShape(await send(String(url), init, endpoint), endpoint.key),
  });
}

/** The client adds headers from OPENAI_* variables, which were not meant for every endpoint. Only these are sent. */
function headersFor({ key, preset }: Endpoint): Record<string, string> {
  const plain = { accept: "application/json", "content-type": "application/json" };
  if (!key) return plain;
  // An Entra token is a JWT, and goes where other services take their keys.
  if (preset === "azure" && !key.startsWith("eyJ")) return { ...plain, "api-key": key };
  // Anthropic lists its models only on its own API.
  const native = preset === "anthropic" && { "x-api-key": key, "anthropic-version": "2023-06-01" };
  return { ...plain, ...native, authorization: `Bearer ${key}` };
}

/** `fetch` would follow a redirect to anywhere, with the prompt and with a key in any header but `authorization`. */
async function send(first: string, init: RequestInit | undefined, endpoint: Endpoint): Promise<Response> {
  const type = new Headers(init?.headers).get("content-type");
  const headers = { ...headersFor(endpoint), ...(type?.startsWith("multipart/") && { "content-type": type }) };
  for (let url = first, hops = 0; ; hops++) {
    const response = await endpoint.fetch(url, { ...init, headers, redirect: "manual" });
    const location = response.headers.get("location");
    if (response.status < 300 || response.status >= 400 || location === null) return response;
    await response.body?.cancel();
    const next = new URL(location, url);
    if (next.origin !== new URL(first).origin || hops === MOST_REDIRECTS) {
      const target = redacted(next.origin + next.pathname, [endpoint.key]);
      throw new CallError(
        "fatal",
        `${endpoint.baseUrl} redirects to ${target}, and nothing was sent there. If you trust that address, make it the "baseUrl".`,
      );
    }
    url = next.href;
  }
}

/** Errors come as `{ error: {…} }`, inside an array, as `{ error: "…" }`, or bare. The client reads only the first. */
async function inOneShape(response: Response, key: string | undefined): Promise<Response> {
  if (response.status < 400) return response;
  const text = redacted(await response.text().catch(() => ""), [key], 3);
  const parsed = parseJson(text);
  const body = Array.isArray(parsed) ? parsed[0] : parsed;
  const inner = isObject(body) ? (body.error ?? body.detail ?? body) : text;
  const error = isObject(inner) ? inner : { message: typeof inner === "string" ? inner : text };
  return new Response(JSON.stringify({ error }), { status: response.status, headers: [...response.headers] });
}
