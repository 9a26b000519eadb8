import { createServer } from "node:http";
import { text as textOf } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

/** The names by which a mock knows a request's role. Any other model is a task model. */
export const ROLE_MODELS = { reflector: "mock-reflector", judge: "mock-judge", synthesizer: "mock-synthesizer" };

const roleByModel = ({ model }) => Object.keys(ROLE_MODELS).find((role) => ROLE_MODELS[role] === model) ?? "task";

/** The environment that gives each role its mock model, for a suite that names none. */
export const roleVariables = (endpoint) => ({
  OPENAI_BASE_URL: endpoint.url,
  BURNISH_REFLECTOR: ROLE_MODELS.reflector,
  BURNISH_JUDGE: ROLE_MODELS.judge,
  BURNISH_SYNTHESIZER: ROLE_MODELS.synthesizer,
});

/**
 * An OpenAI-compatible endpoint on a free loopback port. `answer` gets each request, and returns a text,
 * `{ text, calls, finish, usage, headers }`, `{ status, body, headers }`, or a function that writes the response itself.
 * A request is its body, with all its messages as one `text`, and the `role` that `roleOf` gives it.
 */
export async function startEndpoint(answer, roleOf = roleByModel) {
  const endpoint = { url: "", models: ["mock"], requests: [], answered: 0, mostAtOnce: 0, answer, close };
  let inFlight = 0;
  const server = createServer(async (incoming, outgoing) => {
    // A client that is killed may leave in mid-request.
    const raw = await textOf(incoming).catch(() => undefined);
    if (raw === undefined) return;
    const send = (status, body, headers = {}) => {
      outgoing.writeHead(status, { "content-type": "application/json", ...headers });
      outgoing.end(typeof body === "string" ? body : JSON.stringify(body));
    };
    if (incoming.method === "GET") {
      const allowed = !endpoint.key || incoming.headers.authorization === `Bearer ${endpoint.key}`;
      return allowed
        ? send(200, { data: endpoint.models.map((id) => ({ id })) })
        : send(401, { error: { message: "No key" } });
    }
    if (incoming.url.endsWith("/audio/transcriptions"))
      return raw.includes("RIFF")
        ? send(200, { text: endpoint.transcript })
        : send(400, { error: { message: "No WAV" } });

    if (/\/(?:responses|messages)$|enerateContent/.test(incoming.url))
      return send(404, { error: { message: "No such route" } });

    const body = JSON.parse(raw);
    const text = body.messages
      .map(({ content }) =>
        Array.isArray(content) ? content.map((part) => part.text ?? `<${part.type}>`).join("") : content,
      )
      .join("\n");
    const request = { ...body, text, url: incoming.url, headers: incoming.headers, role: roleOf({ ...body, text }) };
    endpoint.requests.push(request);
    endpoint.mostAtOnce = Math.max(endpoint.mostAtOnce, ++inFlight);
    const given = await endpoint.answer(request);
    inFlight--;
    if (typeof given === "function") return given(outgoing);
    const reply = typeof given === "string" ? { text: given } : given;
    if (reply.status) return send(reply.status, reply.body ?? { error: { message: "It broke" } }, reply.headers);
    endpoint.answered++;
    const usage = reply.usage ?? {
      prompt_tokens: Math.ceil(text.length / 4),
      completion_tokens: Math.ceil((reply.text ?? "").length / 4),
    };
    const tool_calls = reply.calls?.map(([name, args], at) => ({
      id: `id${at}`,
      type: "function",
      function: { name, arguments: JSON.stringify(args) },
    }));
    const choices = [
      {
        message: { role: "assistant", content: reply.text ?? null, tool_calls },
        finish_reason: reply.finish ?? "stop",
      },
    ];
    send(200, { choices, usage }, reply.headers);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  endpoint.url = `http://127.0.0.1:${server.address().port}/v1`;

  function close() {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(resolve));
  }
  return endpoint;
}

export const failure = (status, error, headers) => ({ status, body: { error }, headers });

/** One event of a streamed reply. */
export const streamChunk = (content, finish_reason) =>
  `data: ${JSON.stringify({ choices: [{ delta: { content }, finish_reason }] })}\n\n`;

/** What a judge was asked about. */
export const materialOf = ({ messages }) => JSON.parse(messages.at(-1).content);

/**
 * Holds every reply until `count` requests have arrived, so that they overlap however busy the machine is.
 * Each reply then waits a little more, so that a request beyond a limit would overlap too.
 */
export function overlapping(count, answer) {
  let [arrived, release] = [0];
  const together = new Promise((resolve) => {
    release = resolve;
  });
  return async (request) => {
    if (++arrived === count) release();
    await together;
    return sleep(20, answer(request));
  };
}
