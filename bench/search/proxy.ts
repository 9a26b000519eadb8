import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";
import * as z from "zod";
import { messageOf } from "../../src/base/problem";
import type { Reply } from "../../src/providers/provider";
import { grade } from "./grade";

const requestSchema = z.object({
  messages: z.array(z.object({ role: z.string(), content: z.string() })),
  temperature: z.number().default(1),
  max_tokens: z.number().optional(),
  max_completion_tokens: z.number().optional(),
});
const gradingSchema = z.object({ input: z.string(), expected: z.json(), output: z.string() });

export interface Chat {
  role: "task" | "reflector";
  messages: { role: string; content: string }[];
  temperature: number;
  maxTokens: number | undefined;
}

/** What answers behind the proxy. */
export type Upstream = (chat: Chat) => Promise<Reply>;

export interface Tally {
  calls: number;
  reflections: number;
  inputTokens: number;
  outputTokens: number;
  /** From the first call to the last reply, so that neither side's start-up counts. */
  seconds: number;
}

/**
 * Serves one side's search on loopback, and counts what it asks. `URL/task/v1` and `URL/reflector/v1` are
 * OpenAI-compatible, and `URL/grade` scores an output.
 */
export async function counted<T>(
  upstream: Upstream,
  search: (url: string) => Promise<T>,
): Promise<{ value: T; tally: Tally }> {
  const tally: Tally = { calls: 0, reflections: 0, inputTokens: 0, outputTokens: 0, seconds: 0 };
  let begun: number | undefined;
  const answer = async (incoming: IncomingMessage): Promise<unknown> => {
    if (incoming.url === "/grade") {
      const { output, ...row } = gradingSchema.parse(await json(incoming));
      return grade(row, output);
    }
    begun ??= performance.now();
    const { messages, temperature, max_tokens, max_completion_tokens } = requestSchema.parse(await json(incoming));
    const role = incoming.url?.startsWith("/reflector/") ? "reflector" : "task";
    const reply = await upstream({ role, messages, temperature, maxTokens: max_tokens ?? max_completion_tokens });
    tally.calls++;
    tally.reflections += Number(role === "reflector");
    tally.inputTokens += reply.inputTokens;
    tally.outputTokens += reply.outputTokens;
    tally.seconds = (performance.now() - begun) / 1000;
    return completionOf(reply);
  };

  const server = createServer(async (incoming, outgoing) => {
    const [status, body] = await answer(incoming).then(
      (value) => [200, value] as const,
      (error: unknown) => [500, { error: { message: messageOf(error) } }] as const,
    );
    outgoing.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const { port } = z.object({ port: z.number() }).parse(server.address());
    return { value: await search(`http://127.0.0.1:${port}`), tally };
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

export function completionOf({ text, cutOff, inputTokens, outputTokens, reasoningTokens }: Reply): object {
  return {
    choices: [{ index: 0, message: { role: "assistant", content: text }, finish_reason: cutOff ? "length" : "stop" }],
    usage: {
      prompt_tokens: inputTokens,
      completion_tokens: outputTokens,
      total_tokens: inputTokens + outputTokens,
      ...(reasoningTokens && { completion_tokens_details: { reasoning_tokens: reasoningTokens } }),
    },
  };
}
