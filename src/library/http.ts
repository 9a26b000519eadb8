import { Readable } from "node:stream";
import { Agent, EnvHttpProxyAgent, fetch } from "undici";
import type { ProviderContext } from "../providers/models/model";

/** Honours `HTTPS_PROXY` and `NO_PROXY`, and leaves timeouts to the gate: Node's own `fetch` does neither. */
export function processHttp(): Pick<ProviderContext, "fetch" | "post"> {
  const proxied = Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name));
  const dispatcher = new (proxied ? EnvHttpProxyAgent : Agent)({ headersTimeout: 0, bodyTimeout: 0 });
  // undici's types are a later edition of the ones that Node declares for the same objects.
  const withAgent = (url: string, init: object | undefined): Promise<unknown> => fetch(url, { ...init, dispatcher });
  return {
    fetch: withAgent as typeof globalThis.fetch,
    async post(url, { headers: sent, ...init }) {
      const { origin, pathname, search } = new URL(url);
      const { statusCode, headers, body } = await dispatcher.request({
        ...init,
        origin,
        path: pathname + search,
        method: "POST",
        // Some gateways refuse a request that names no agent.
        headers: { ...sent, "user-agent": "burnish" },
      });
      return {
        status: statusCode,
        headers: { get: (name) => headers[name]?.toString() ?? null },
        text: () => body.text(),
        get body() {
          return Readable.toWeb(body);
        },
      };
    },
  };
}
