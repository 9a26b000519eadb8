import { isObject, parseJson } from "../../base/json";
import { unmarked } from "../../base/large-integers";
import { CallError } from "../call-error";
import type { Posted } from "../endpoint/post";
import { redacted } from "../shared/secrets";
import { type EndpointConnection, secretsOf } from "./connection";
import { HttpError } from "./errors";

const MAX_REDIRECTS = 5;

/** What a call through an SDK needs of the `fetch` that the SDK is given. */
interface ExchangeOptions {
  /** The request's headers, given those that the SDK would send. */
  headers(ofSdk: Headers): Promise<RequestInit["headers"]> | RequestInit["headers"];
  onHeaders?(headers: Posted["headers"]): void;
  onBody?(text: string): void;
}

/**
 * Makes one call through an SDK, with a `fetch` of its own. Each SDK wraps a failure in its own way, and some lose the
 * cause, so this rejects with what that `fetch` met: an `HttpError`, a `CallError` or the network's error.
 */
export async function throughSdk<T>(
  endpoint: EndpointConnection,
  { headers: headersOf, onHeaders, onBody }: ExchangeOptions,
  call: (fetch: typeof globalThis.fetch) => Promise<T>,
): Promise<T> {
  let failure: unknown;
  const send: typeof fetch = async (url, init) => {
    try {
      const headers = await headersOf(new Headers(init?.headers));
      const body = typeof init?.body === "string" ? unmarked(init.body) : init?.body;
      const response = await checked(String(url), endpoint, (to) =>
        endpoint.fetch(to, { ...init, body, headers, redirect: "manual" }),
      );
      onHeaders?.(response.headers);
      return onBody ? await withBodySeen(response, onBody) : response;
    } catch (error) {
      failure = error;
      throw error;
    }
  };
  try {
    return await call(send);
  } catch (error) {
    throw failure ?? error;
  }
}

/** The same response, once `onBody` has had all its text. A cloud's binary stream is not text, and is passed over. */
export async function withBodySeen<R extends Posted>(
  response: R,
  onBody: (text: string) => void,
): Promise<R | Response> {
  const type = response.headers.get("content-type") ?? "application/json";
  if (type.includes("vnd.amazon")) return response;
  const text = await response.text();
  onBody(text);
  return new Response(text, { status: response.status, headers: { "content-type": type } });
}

/**
 * A successful response, or else an `HttpError`. Redirects are followed within the endpoint's origin only. `fetch`
 * would follow one anywhere, with the prompt and with a key in any header but `authorization`.
 */
export async function checked<R extends Posted>(
  first: string,
  endpoint: EndpointConnection,
  ask: (url: string) => Promise<R>,
): Promise<R> {
  for (let url = first, hops = 0; ; hops++) {
    const response = await ask(url);
    const { status, headers } = response;
    if (status < 300) return response;
    const location = headers.get("location");
    if (status >= 400 || location === null) throw new HttpError(status, await errorIn(response, endpoint), headers);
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

/** Errors come as `{ error: {…} }`, inside an array, as `{ error: "…" }`, or bare. */
async function errorIn(response: Posted, endpoint: EndpointConnection): Promise<HttpError["detail"]> {
  const text = redacted(await response.text().catch(() => ""), secretsOf(endpoint), 3);
  const parsed = parseJson(text);
  const body = Array.isArray(parsed) ? parsed[0] : parsed;
  const inner = isObject(body) ? (body.error ?? body.detail ?? body) : text;
  return isObject(inner) ? inner : { message: typeof inner === "string" ? inner : text };
}

export function isEventStream({ headers }: Posted): boolean {
  return headers.get("content-type")?.includes("text/event-stream") === true;
}
