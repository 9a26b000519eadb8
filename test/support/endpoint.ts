import { createServer } from "node:http";

/**
 * An OpenAI-compatible endpoint on a free loopback port. `answer` gets each request, and returns a text,
 * `{ text, finish, usage }`, or `{ status, body, headers }` for anything else.
 */
export async function startEndpoint(answer) {
  const endpoint = { url: "", requests: [], answered: 0, mostAtOnce: 0, answer, close };
  let inFlight = 0;
  const server = createServer(async (incoming, outgoing) => {
    let raw = "";
    for await (const chunk of incoming.setEncoding("utf8")) raw += chunk;
    const send = (status, body, headers = {}) => {
      outgoing.writeHead(status, { "content-type": "application/json", ...headers });
      outgoing.end(typeof body === "string" ? body : JSON.stringify(body));
    };
    if (incoming.method === "GET") {
      const allowed = !endpoint.key || incoming.headers.authorization === `Bearer ${endpoint.key}`;
      return allowed ? send(200, { data: [{ id: "mock" }] }) : send(401, { error: { message: "No key" } });
    }

    const body = JSON.parse(raw);
    const text = body.messages.map(({ content }) => content).join("\n");
    const request = { ...body, text, headers: incoming.headers, role: roleOf(text) };
    endpoint.requests.push(request);
    endpoint.mostAtOnce = Math.max(endpoint.mostAtOnce, ++inFlight);
    const given = await endpoint.answer(request);
    inFlight--;
    const reply = typeof given === "string" ? { text: given } : given;
    if (reply.status) return send(reply.status, reply.body ?? { error: { message: "It broke" } }, reply.headers);
    endpoint.answered++;
    send(200, {
      choices: [{ message: { role: "assistant", content: reply.text }, finish_reason: reply.finish ?? "stop" }],
      usage: reply.usage ?? {
        prompt_tokens: Math.ceil(text.length / 4),
        completion_tokens: Math.ceil(reply.text.length / 4),
      },
    });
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
  if (text.startsWith("A language model was given this prompt")) return "reflector";
  return text.startsWith("You grade one output") ? "judge" : "task";
}
