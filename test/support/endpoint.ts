import { createServer } from "node:http";
import { text as textOf } from "node:stream/consumers";

/**
 * An OpenAI-compatible endpoint on a free loopback port. `answer` gets each request, and returns a text,
 * `{ text, calls, finish, usage, headers }`, `{ status, body, headers }`, or a function that writes the response itself.
 */
export async function startEndpoint(answer) {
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

    const body = JSON.parse(raw);
    const text = body.messages
      .map(({ content }) =>
        Array.isArray(content) ? content.map((part) => part.text ?? `<${part.type}>`).join("") : content,
      )
      .join("\n");
    const request = { ...body, text, url: incoming.url, headers: incoming.headers, role: roleOf(text) };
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

function roleOf(text) {
  if (/^A (?:language model |program scores this text)/.test(text)) return "reflector";
  return text.startsWith("You grade ") ? "judge" : "task";
}

export const failure = (status, error, headers) => ({ status, body: { error }, headers });
