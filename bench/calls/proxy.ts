import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import * as z from "zod";
import { MEASURED_CLI, usageIn } from "./usage";

const CALLS = 1000;
const PAUSE_MS = 300;

/** A program that times its calls, and the first piece of some streams. */
const PROGRAM = `(async () => {
  const ask = (stream) => fetch(process.env.OPENAI_BASE_URL + "/chat/completions", {
    method: "POST", body: JSON.stringify({ model: "m", stream, messages: [{ role: "user", content: "word ".repeat(400) }] }) });
  const [whole, first] = [[], []];
  for (let at = 0; at < ${CALLS}; at++) {
    const started = performance.now();
    await (await ask(false)).text();
    whole.push(performance.now() - started);
  }
  for (let at = 0; at < 11; at++) {
    const started = performance.now();
    for await (const _ of (await ask(true)).body) first[at] ??= performance.now() - started;
  }
  const at = (times, share) => times.sort((a, b) => a - b)[Math.floor(times.length * share)];
  console.log(JSON.stringify([at(whole, 0.5), at(whole, 0.95), at(first, 0.5)]));
})();`;

/** Runs one program against a mock, by itself and under `burnish record`. Returns a table of both. */
export async function proxyDelay(folder: string): Promise<string> {
  const event = (delta: object, finish_reason: string | null): string =>
    `data: ${JSON.stringify({ choices: [{ delta, finish_reason }] })}\n\n`;
  const server = createServer({ noDelay: true }, async (request, response) => {
    if (!(await text(request)).includes('"stream":true'))
      return response.end(JSON.stringify({ choices: [{ message: { content: "Yes" }, finish_reason: "stop" }] }));
    response.writeHead(200, { "content-type": "text/event-stream" }).write(event({ content: "Yes" }, null));
    response.end(await sleep(PAUSE_MS, event({}, "stop")));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const env = {
    ...process.env,
    OPENAI_BASE_URL: `http://127.0.0.1:${z.object({ port: z.number() }).parse(server.address()).port}/v1`,
  };
  const record = [...MEASURED_CLI, "record", "--out", path.join(folder, "timed.jsonl"), "--", process.execPath];
  const rows = [
    `| | median | 95th percentile | first piece of a stream that lasts ${PAUSE_MS} ms |`,
    "|---|---|---|---|",
  ];
  for (const [name, before] of Object.entries({ direct: [], recorded: record })) {
    const { stdout } = await promisify(execFile)(process.execPath, [...before, "-e", PROGRAM], { env, cwd: folder });
    const times = z.array(z.number()).parse(JSON.parse(stdout));
    rows.push(`| ${name} | ${times.map((ms) => `${ms.toFixed(1)} ms`).join(" | ")} |`);
  }
  server.close();
  const each = ((1000 * usageIn(folder).seconds) / CALLS).toFixed(1);
  return `${rows.join("\n")}\n\nThe proxy used ${each} ms of processor time a call, its start included.`;
}
