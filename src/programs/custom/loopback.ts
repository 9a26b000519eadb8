import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import * as z from "zod";
import { isObject, parseJson } from "../../base/json";
import { messageOf } from "../../base/problem";
import type { Ask } from "../../providers/answer";
import { isStream, proxiedRequest } from "./requests";

/** One running process of the user's program. */
export interface LoopbackClient {
  ask: Ask;
  /** Whether a request may be passed on untranslated. */
  relays: boolean;
  /** Called when one of the program's requests fails. */
  failed(error: unknown): void;
}

/**
 * A local endpoint, through which a user's program calls the task model. It accepts only the tokens
 * of programs that are running.
 */
export class LoopbackServer {
  private readonly callers = new Map<string, LoopbackClient>();
  private readonly server = createServer((request, response) => this.serve(request, response));
  private readonly listening = once(this.server.listen(0, "127.0.0.1"), "listening");

  /** Runs `work` with a new token, which routes requests to `caller` until `work` ends. */
  async admit<T>(caller: LoopbackClient, work: (origin: string, token: string) => Promise<T>): Promise<T> {
    await this.listening;
    const { port } = z.object({ port: z.number() }).parse(this.server.address());
    const token = `sk-burnish-${randomBytes(24).toString("hex")}`;
    this.callers.set(token, caller);
    return work(`http://127.0.0.1:${port}`, token).finally(() => this.callers.delete(token));
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = (status: number, body: string): void => {
      response
        .writeHead(status, { "content-type": isStream(body) ? "text/event-stream" : "application/json" })
        .end(body);
    };
    const refuse = (status: number, message: string): void => send(status, JSON.stringify({ error: { message } }));
    const { authorization, "x-api-key": ofClaude, "x-goog-api-key": ofGemini } = request.headers;
    const caller = [authorization?.replace(/^Bearer /i, ""), ofClaude, ofGemini]
      .map((key) => this.callers.get(String(key)))
      .find(Boolean);
    if (!caller) return refuse(401, "Send the key that Burnish set for this run, such as OPENAI_API_KEY.");
    const [path = ""] = (request.url ?? "").split("?");
    if (request.method === "GET")
      return send(path === "/v1/models" ? 200 : 404, JSON.stringify({ object: "list", data: [] }));
    try {
      const body = parseJson(await text(request));
      const { chatRequest, reply } = proxiedRequest(path, isObject(body) ? body : {}, caller.relays);
      send(200, reply(await caller.ask(chatRequest)));
    } catch (error) {
      caller.failed(error);
      // The gate has retried already, and no client retries a 400.
      refuse(400, messageOf(error));
    }
  }
}
