import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import * as z from "zod";
import { isObject, parseJson } from "../../base/json";
import { messageOf } from "../../base/problem";
import type { Ask } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import { ROUTES } from "./requests";

/** One running process of the user's program. */
export interface LoopbackClient {
  ask: Ask;
  /** Called when one of the program's requests fails. */
  failed(error: unknown): void;
}

/**
 * A local OpenAI-compatible endpoint, through which a user's program calls the task model. It accepts only the tokens
 * of programs that are running.
 */
export class LoopbackServer {
  private readonly callers = new Map<string, LoopbackClient>();
  private readonly server = createServer((request, response) => this.serve(request, response));
  private readonly listening = once(this.server.listen(0, "127.0.0.1"), "listening");

  /** Runs `work` with a new token, which routes requests to `caller` until `work` ends. */
  async admit<T>(caller: LoopbackClient, work: (baseUrl: string, token: string) => Promise<T>): Promise<T> {
    await this.listening;
    const { port } = z.object({ port: z.number() }).parse(this.server.address());
    const token = `sk-burnish-${randomBytes(24).toString("hex")}`;
    this.callers.set(token, caller);
    return work(`http://127.0.0.1:${port}/v1`, token).finally(() => this.callers.delete(token));
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = (status: number, body: object): void => {
      const streams = Array.isArray(body);
      response.writeHead(status, { "content-type": streams ? "text/event-stream" : "application/json" });
      response.end(
        streams
          ? `${body.map((event) => `data: ${JSON.stringify(event)}\n\n`).join("")}data: [DONE]\n\n`
          : JSON.stringify(body),
      );
    };
    const caller = this.callers.get(request.headers.authorization?.replace(/^Bearer /i, "") ?? "");
    if (!caller)
      return send(401, { error: { message: "Send the key in OPENAI_API_KEY, which Burnish set for this run." } });
    const [path = ""] = (request.url ?? "").split("?");
    if (request.method === "GET") return send(path === "/v1/models" ? 200 : 404, { object: "list", data: [] });
    try {
      const [route, body] = [ROUTES.get(path), parseJson(await text(request))];
      if (!route)
        throw new CallError(
          "request",
          `The program called ${path}, and Burnish serves only ${[...ROUTES.keys()].join(" and ")}.`,
        );
      const { chatRequest, reply } = route(isObject(body) ? body : {});
      send(200, reply(await caller.ask(chatRequest)));
    } catch (error) {
      const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
      const fault = issue
        ? new CallError(
            "request",
            `Burnish cannot serve "${issue.path.join(".")}" of the program's request: ${issue.message}.`,
          )
        : error;
      caller.failed(fault);
      // The gate has retried already, and no client retries a 400.
      send(400, { error: { message: messageOf(fault) } });
    }
  }
}
