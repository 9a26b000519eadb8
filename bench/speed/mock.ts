import { createServer } from "node:http";
import * as z from "zod";

/**
 * A chat endpoint that does as little as it can, in a process of its own. It gives the right bin for a parcel after the
 * latency in its first argument, and prints its address. A GET gives its counts, and starts them again.
 */
const latencyMs = Number(process.argv[2]);
let counts = { answered: 0, mostAtOnce: 0 };
let inFlight = 0;

const server = createServer((incoming, outgoing) => {
  outgoing.setHeader("content-type", "application/json");
  if (incoming.method === "GET") {
    outgoing.end(JSON.stringify(counts));
    counts = { answered: 0, mostAtOnce: 0 };
    return;
  }
  let body = "";
  const answer = (): void => {
    inFlight--;
    counts.answered++;
    const content = `bin-${Number(/parcel-(\d+)/.exec(body)?.[1]) % 3}`;
    const choices = [{ index: 0, message: { role: "assistant", content }, finish_reason: "stop" }];
    outgoing.end(JSON.stringify({ choices, usage: { prompt_tokens: 20, completion_tokens: 3, total_tokens: 23 } }));
  };
  incoming.on("data", (chunk) => {
    body += chunk;
  });
  incoming.on("end", () => {
    counts.mostAtOnce = Math.max(counts.mostAtOnce, ++inFlight);
    if (latencyMs === 0) answer();
    else setTimeout(answer, latencyMs);
  });
});
server.listen({ port: 0, host: "127.0.0.1", backlog: 16_384 }, () =>
  console.log(`http://127.0.0.1:${z.object({ port: z.number() }).parse(server.address()).port}/v1`),
);
