import type { ChildProcess } from "node:child_process";
import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import * as z from "zod";
import { type JsonObject, parseJson } from "../../base/json";
import { messageOf } from "../../base/problem";
import { endTree, startProgram } from "../../base/processes/run-program";
import type { ToolSpec } from "../../providers/provider";
import { RunInterrupted } from "../../runs/interruption";
import type { ResourceScope } from "../resource-scope";
import type { ToolProcess } from "./toolbox";

/** Turns off the SDK's timeout, since `ResourceScope.guard` enforces the time limit. */
const UNTIMED = 2 ** 31 - 1;
const resultSchema = z.object({
  content: z.array(z.object({ type: z.string(), text: z.string().optional() })).default([]),
  structuredContent: z.json().optional(),
  isError: z.boolean().optional(),
});

/** Runs the tools of an MCP server that speaks on its standard streams. */
export function mcpRunner(command: string, cwd: string): (resources: ResourceScope) => ToolProcess {
  return (resources) => {
    const child = startProgram({ command, cwd, env: resources.env });
    let [stderr, ended] = ["", false];
    child.stderr?.on("data", (chunk: Buffer) => {
      stderr = `${stderr}${chunk}`.slice(-400);
    });
    child
      .on("error", () => undefined)
      .on("close", () => {
        ended = true;
      });
    const failure = (error: unknown): Error => new Error(`${messageOf(error)}. ${stderr}`.trim());
    let connecting: Promise<Client> | undefined;
    const connected = (signal: AbortSignal): Promise<Client> => (connecting ??= connect(child, signal));
    const call = async (
      name: string,
      args: JsonObject,
      signal: AbortSignal,
    ): Promise<{ text: string; failed: boolean }> => {
      try {
        const reply = await (await connected(signal)).callTool({ name, arguments: args }, undefined, {
          signal,
          timeout: UNTIMED,
        });
        const { content, structuredContent, isError = false } = resultSchema.parse(reply);
        const text = content.map((piece) => piece.text ?? `[${piece.type}]`).join("\n");
        return { text: text || JSON.stringify(structuredContent ?? null), failed: isError };
      } catch (error) {
        // A server that refuses the arguments is still running, and the model may fix them.
        if (ended || signal.aborted) throw failure(error);
        return { text: messageOf(error), failed: true };
      }
    };
    return {
      list: (signal) =>
        connected(signal)
          .then((client) => toolsOf(client, signal))
          .catch((error: unknown) => {
            throw new RunInterrupted(
              "errors",
              `The MCP server gave no tools: ${resources.clean(failure(error).message)}`,
              'Check "mcp"',
            );
          }),
      async call(name, args, signal) {
        const { text, failed } = await call(name, args, signal);
        return failed ? `Error: ${text}` : text;
      },
      async consult(name, values, signal) {
        const { text, failed } = await call(name, values ?? {}, signal);
        if (failed) throw new Error(text);
        return parseJson(text) ?? text;
      },
      close: () => endTree(child),
    };
  };
}

async function toolsOf(client: Client, signal: AbortSignal, cursor?: string): Promise<ToolSpec[]> {
  const { tools, nextCursor } = await client.listTools({ cursor }, { signal, timeout: UNTIMED });
  const specs = tools.map(({ name, description = "", inputSchema }) => {
    const { $schema, ...parameters } = z.record(z.string(), z.json()).parse(inputSchema);
    return { name, description, parameters };
  });
  return nextCursor ? [...specs, ...(await toolsOf(client, signal, nextCursor))] : specs;
}

/**
 * Connects with a transport of our own. The SDK's takes no shell command line, and does not end the server's child
 * processes, such as those of `npx`.
 */
async function connect(child: ChildProcess, signal: AbortSignal): Promise<Client> {
  const [{ Client }, { ReadBuffer, serializeMessage }] = await Promise.all([
    import("@modelcontextprotocol/sdk/client/index.js"),
    import("@modelcontextprotocol/sdk/shared/stdio.js"),
  ]);
  const buffer = new ReadBuffer();
  const drain = (): void => {
    for (;;) {
      try {
        const message = buffer.readMessage();
        if (!message) return;
        transport.onmessage?.(message);
      } catch {
        // Skip a line that is not JSON-RPC: servers also log to standard output.
      }
    }
  };
  const transport: Transport = {
    async start() {
      if (child.exitCode !== null) throw new Error(`it ended with exit code ${child.exitCode}`);
      child.on("close", () => transport.onclose?.());
      child.stdout?.on("data", (chunk: Buffer) => {
        try {
          buffer.append(chunk);
        } catch {
          endTree(child);
        }
        drain();
      });
    },
    send: async (message) => void child.stdin?.write(serializeMessage(message)),
    close: async () => endTree(child),
  };
  const client = new Client({ name: "burnish", version: "1" });
  await client.connect(transport, { signal, timeout: UNTIMED });
  return client;
}
