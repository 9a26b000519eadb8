import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type RequestListener } from "node:http";
import { onTestFinished } from "vitest";

export const HUB_MODEL = "acme/tiny-GGUF/tiny.gguf";
export const CONTENT = Buffer.from(`GGUF${Array.from({ length: 50_000 }, (_, at) => at).join()}`);

/** Answers as Hugging Face does: a redirect, which carries the size and checksum, to a store on another origin. */
export interface MockHub {
  url: string;
  requests: { to: "hub" | "store"; method: string | undefined; headers: IncomingHttpHeaders }[];
  /** What the store sends. The hub always describes `CONTENT`. */
  stored: Buffer;
  /** The store sends this many bytes, and then drops the connection or goes silent. */
  failure?: { after: number; how: "drop" | "stall" } | undefined;
  ignoresRange?: boolean;
}

export async function startMockHub(): Promise<MockHub> {
  const hub: MockHub = { url: "", requests: [], stored: CONTENT };
  const store = await listen(({ method, headers }, response) => {
    hub.requests.push({ to: "store", method, headers });
    const from = hub.ignoresRange ? 0 : Number(headers.range?.match(/\d+/)?.[0] ?? 0);
    const body = hub.stored.subarray(from);
    response.writeHead(from > 0 ? 206 : 200, { "content-length": body.length });
    const { failure } = hub;
    if (!failure) return void response.end(body);
    response.write(body.subarray(0, failure.after));
    if (failure.how === "drop") setTimeout(() => response.destroy(), 300);
  });
  hub.url = await listen(({ method, headers, url = "" }, response) => {
    hub.requests.push({ to: "hub", method, headers });
    if (url.startsWith("/renamed/")) response.writeHead(307, { location: url.replace("renamed", "acme") });
    else if (url.startsWith("/gated/")) response.writeHead(401);
    else if (url !== "/acme/tiny-GGUF/resolve/main/tiny.gguf") response.writeHead(404);
    else {
      const sha256 = createHash("sha256").update(CONTENT).digest("hex");
      response.writeHead(302, { location: store, "x-linked-size": CONTENT.length, "x-linked-etag": `"${sha256}"` });
    }
    response.end();
  });
  return hub;
}

async function listen(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  const address = server.address();
  if (address === null || typeof address === "string") throw new Error("The mock hub has no port.");
  return `http://127.0.0.1:${address.port}`;
}
