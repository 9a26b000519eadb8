import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text as textOf } from "node:stream/consumers";
import { digest } from "../../src/base/digest";
import { asText, isObject, type Json, type JsonObject } from "../../src/base/json";
import { seeded } from "../../src/base/random";

/** One mock for both tools. A reply depends on the messages, so a request that differs shows in the results too. */

export const JUDGE = "mock-judge";

/** A request to the model under test, the same for Chat Completions and Responses. */
export interface Sent {
  messages: [role: string, text: string][];
  tools: Json;
  format: Json;
  settings: JsonObject;
}

const SETTINGS = [
  "model",
  "temperature",
  "top_p",
  "stop",
  "seed",
  "presence_penalty",
  "frequency_penalty",
  "tool_choice",
];
/** Marks a reply, so that the judge gives it the same verdict whichever tool's prompt asks. */
const MARK = /ref[\da-f]{6}/g;
const DIMENSIONS = 16;

const objectOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});
const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

function contentOf(content: Json | undefined): string {
  if (!Array.isArray(content)) return asText(content ?? "");
  return content.map((part) => asText(objectOf(part).text ?? part)).join("");
}

function sentIn(body: JsonObject): Sent {
  const given = body.messages ?? body.input ?? [];
  const turns = [
    ...(body.instructions ? [{ role: "system", content: body.instructions }] : []),
    ...(Array.isArray(given) ? given : [{ role: "user", content: given }]),
  ];
  const format = objectOf(body.response_format ?? objectOf(body.text).format);
  const tools = [...listOf(body.tools), ...listOf(body.functions)].map((tool) => {
    const { name = null, description, parameters = null, type = null } = objectOf(objectOf(tool).function ?? tool);
    return { name: name ?? type, description: description || null, parameters };
  });
  return {
    messages: turns.map(objectOf).map(({ role = "", content }) => [asText(role), contentOf(content)]),
    tools,
    format: objectOf(format.json_schema).schema ?? format.schema ?? (format.type === "json_object" ? "json" : null),
    settings: {
      ...Object.fromEntries(SETTINGS.map((key) => [key, body[key] ?? null])),
      limit: body.max_tokens ?? body.max_completion_tokens ?? body.max_output_tokens ?? null,
      effort: body.reasoning_effort ?? objectOf(body.reasoning).effort ?? null,
    },
  };
}

function instanceOf(schema: Json | undefined, mark: string, turn: number): Json {
  const { type, properties, items, enum: choices } = objectOf(schema);
  if (Array.isArray(choices)) return choices[turn % choices.length] ?? null;
  if (isObject(properties))
    return Object.fromEntries(
      Object.keys(properties)
        .sort()
        .map((key) => [key, instanceOf(properties[key], mark, turn)]),
    );
  if (type === "array") return [instanceOf(items, mark, turn)];
  if (type === "boolean") return turn % 2 === 0;
  return type === "number" || type === "integer" ? turn % 10 : mark;
}

type Reply = { text: string } | { name: string; arguments: string };

function replyTo({ messages, tools, format }: Sent, words: readonly string[]): Reply {
  const hash = digest(messages).slice(0, 6);
  const [mark, turn] = [`ref${hash}`, Number.parseInt(hash, 16)];
  const callable = listOf(tools)
    .map(objectOf)
    .filter(({ parameters }) => parameters);
  const tool = callable[turn % callable.length];
  if (tool && turn % 5 > 0)
    return { name: asText(tool.name ?? ""), arguments: JSON.stringify(instanceOf(tool.parameters, mark, turn)) };
  if (isObject(format)) return { text: JSON.stringify(instanceOf(format, mark, turn)) };
  const asked = messages.at(-1)?.[1] ?? "";
  const random = seeded(hash);
  const said =
    turn % 3 === 0 ? asked.slice(0, 12) : [asked.slice(-600), ...words.filter(() => random() < 0.8)].join(" ");
  if (format || (/json/i.test(asked) && turn % 4 > 0)) return { text: JSON.stringify({ answer: said, mark }) };
  return { text: `${said.trim()} ${mark}`.trim() };
}

/** A verdict with the keys that either tool reads. */
function verdictOn({ messages }: Sent): Reply {
  const asked = messages.map(([, text]) => text).join("\n");
  const turn = Number.parseInt(asked.match(MARK)?.at(-1)?.slice(3) ?? "0", 16);
  const [pass, rating] = (
    [
      [true, 10],
      [true, 6],
      [false, 8],
      [false, 1],
    ] as const
  )[turn % 4] ?? [true, 10];
  if (/"Y" or "N"/.test(asked)) return { text: pass ? "Y" : "N" };
  const ratings = Object.fromEntries([...asked.matchAll(/"(c\d+)":/g)].map(([, key]) => [key, rating]));
  const score = /evaluation steps/i.test(asked) ? rating : rating / 10;
  const facts = { category: pass ? "C" : "D", facts: pass ? "consistent" : "contradictory" };
  return { text: JSON.stringify({ steps: ["Read it."], reason: "A mock.", pass, score, ...facts, ...ratings }) };
}

function embeddingOf(text: Json): number[] {
  const random = seeded(0, asText(text));
  return Array.from({ length: DIMENSIONS }, () => random());
}

function answer(route: string, body: JsonObject, sent: Sent[], words: readonly string[]): object {
  const usage = { prompt_tokens: 20, completion_tokens: 10, input_tokens: 20, output_tokens: 10, total_tokens: 30 };
  if (route.endsWith("/embeddings"))
    return { data: [body.input ?? ""].flat().map((text, index) => ({ index, embedding: embeddingOf(text) })), usage };
  const request = sentIn(body);
  if (body.model !== JUDGE) sent.push(request);
  const reply = body.model === JUDGE ? verdictOn(request) : replyTo(request, words);
  if (route.endsWith("/responses")) {
    const item =
      "text" in reply
        ? { type: "message", role: "assistant", content: [{ type: "output_text", text: reply.text }] }
        : { type: "function_call", call_id: "call_1", ...reply };
    return { status: "completed", output: [item], usage };
  }
  const calls = body.functions
    ? { function_call: reply }
    : { tool_calls: [{ id: "call_1", type: "function", function: reply }] };
  const message = { role: "assistant", ...("text" in reply ? { content: reply.text } : { content: null, ...calls }) };
  return { choices: [{ index: 0, message, finish_reason: "text" in reply ? "stop" : "tool_calls" }], usage };
}

/**
 * Runs `work` with the mock's address, and returns its result with the requests that the model under test got. A reply
 * holds some of the `words`.
 */
export async function withMock<T>(
  words: readonly string[],
  work: (url: string) => Promise<T>,
): Promise<T & { sent: Sent[] }> {
  const sent: Sent[] = [];
  const server = createServer(async (request, response) => {
    const [route, body] = [request.url ?? "", await textOf(request)];
    const isKnown = request.method === "POST" && /\/(?:completions|responses|embeddings)$/.test(route);
    response.writeHead(isKnown ? 200 : 404, { "content-type": "application/json" });
    response.end(JSON.stringify(isKnown ? answer(route, JSON.parse(body), sent, words) : {}));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    return { ...(await work(`http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`)), sent };
  } finally {
    server.close().closeAllConnections();
  }
}
