import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import * as z from "zod";
import { messageOf, rootCause } from "../../base/problem";
import type { Upstream } from "./services";

/** A request that went through, with its reply. `response` is as much as arrived. */
export interface PassedExchange {
  /** The upstream's name. */
  service: string;
  path: string;
  headers: Record<string, string>;
  request: Buffer;
  status: number;
  response: Buffer;
}

export interface RecordingProxy {
  /** The variables that send an SDK's calls here. */
  env: Record<string, string>;
  /** Resolves once every exchange has been reported. */
  close(): Promise<void>;
}

/** These describe one connection, or a body's encoding on it, and the next connection has its own. */
const OF_CONNECTION =
  /^(?:host|connection|keep-alive|expect|te|upgrade|proxy-\S+|transfer-encoding|content-length|accept-encoding)$/;

/**
 * A loopback server that passes each request on to its service unchanged, and each reply back as it arrives. Its
 * addresses hold a secret, so that no other process or web page can use it.
 */
export async function startProxy(
  upstreams: readonly Upstream[],
  send: typeof fetch,
  onExchange: (exchange: PassedExchange) => void,
): Promise<RecordingProxy> {
  const secret = randomBytes(16).toString("hex");
  const passing = new Set<Promise<void>>();

  async function pass(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const [, given, name, path = ""] = /^\/(\w+)\/(\w+)(\/.*)$/.exec(incoming.url ?? "") ?? [];
    const upstream = given === secret ? upstreams.find((each) => each.name === name) : undefined;
    if (!upstream) return void outgoing.writeHead(404).end();
    const headers = Object.fromEntries(
      Object.entries(incoming.headers).flatMap(([key, value]) =>
        OF_CONNECTION.test(key) ? [] : [[key, String(value)]],
      ),
    );
    const left = new AbortController();
    outgoing.on("close", () => outgoing.writableEnded || left.abort());
    const [exchange, chunks] = [{ path, headers, request: Buffer.alloc(0), status: 502 }, [] as Uint8Array[]];
    try {
      exchange.request = await buffer(incoming);
      const body = exchange.request.length > 0 ? exchange.request : undefined;
      const reply = await send(upstream.urlFor(path), {
        method: incoming.method,
        headers,
        body,
        redirect: "manual",
        signal: left.signal,
      });
      exchange.status = reply.status;
      // `fetch` has decompressed the body.
      const kept = [...reply.headers].filter(([key]) => !OF_CONNECTION.test(key) && key !== "content-encoding");
      outgoing.writeHead(reply.status, kept.flat());
      // A stream's first event may be long in coming. A body of known length shares one write with its headers.
      if (!reply.headers.has("content-length")) outgoing.flushHeaders();
      for await (const chunk of reply.body ?? []) {
        chunks.push(chunk);
        outgoing.write(chunk);
      }
      outgoing.end();
    } catch (error) {
      const message = `Burnish could not pass this call on to ${new URL(upstream.urlFor("/")).origin}: ${messageOf(rootCause(error))}`;
      if (outgoing.headersSent) outgoing.destroy();
      else outgoing.writeHead(502, { "content-type": "application/json" }).end(JSON.stringify({ error: { message } }));
    }
    onExchange({ ...exchange, service: upstream.name, response: Buffer.concat(chunks) });
  }

  const server = createServer({ requestTimeout: 0, noDelay: true }, (incoming, outgoing) => {
    const done = pass(incoming, outgoing).finally(() => passing.delete(done));
    passing.add(done);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = z.object({ port: z.number() }).parse(server.address());
  return {
    env: Object.fromEntries(
      upstreams.flatMap(({ name, variables }) =>
        variables.map((each) => [each, `http://127.0.0.1:${port}/${secret}/${name}`]),
      ),
    ),
    async close() {
      server.close().closeAllConnections();
      await Promise.all(passing);
    },
  };
}
