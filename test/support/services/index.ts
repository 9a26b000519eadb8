import { text as textOf } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { ROLE_MODELS } from "../endpoint";
import { serverThat } from "../http-server";
import { chat } from "./chat";
import { gemini } from "./gemini";
import { messages } from "./messages";
import { responses } from "./responses";
import { Refusal, refuseIf, tokensIn } from "./rules";
import { faultBySdk } from "./sdk-types";

export { Refusal };

const PROTOCOLS = { chat, responses, messages, gemini };
const SHORTEST_CACHED = 1024;
/** A prefix can be read only once the reply to the call that wrote it has begun. */
const WRITING_MS = 20;

/** An event in AWS's binary framing: two lengths and their checksum, the headers, the payload, and a checksum of it all. */
function amazonFrame(event) {
  const number = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const checked = (...pieces) => Buffer.concat([...pieces, number(crc32(Buffer.concat(pieces)))]);
  const header = (name, value) =>
    `${String.fromCharCode(name.length)}${name}\x07\0${String.fromCharCode(value.length)}${value}`;
  const headers = Buffer.from(header(":event-type", "chunk") + header(":message-type", "event"));
  const payload = Buffer.from(JSON.stringify({ bytes: Buffer.from(JSON.stringify(event)).toString("base64") }));
  return checked(checked(number(16 + headers.length + payload.length), number(headers.length)), headers, payload);
}

/**
 * A provider on a loopback port that speaks all four protocols, and refuses a body that its maker's SDK has no type for
 * or that breaks a documented rule. `answer` gets each request in one form, whatever its protocol, and returns a text or
 * `{ text, calls, reasoning, end, usage, breaks }`. It may throw a `Refusal`.
 */
export async function serviceThat(answer, { key, apis = Object.keys(PROTOCOLS) } = {}) {
  const service = { url: "", requests: [], refusals: [], answer };
  const cached = new Set();

  async function usageOf({ model, text, prefix = "" }, reply) {
    const [input, length] = [tokensIn(text), tokensIn(prefix) < SHORTEST_CACHED ? 0 : tokensIn(prefix)];
    const isHit = cached.has(model + prefix);
    if (length > 0 && !isHit) await sleep(WRITING_MS).then(() => cached.add(model + prefix));
    const reasoning = tokensIn(reply.reasoning ?? "");
    const output = tokensIn(reply.text) + reasoning;
    return { input, output, reasoning, read: isHit ? length : 0, written: isHit ? 0 : length, ...reply.usage };
  }

  service.url = await serverThat(async (incoming, outgoing) => {
    const raw = await textOf(incoming).catch(() => "{}");
    const { url, headers } = incoming;
    const api = apis.find((each) => PROTOCOLS[each].route.test(url.split("?")[0]));
    const protocol = PROTOCOLS[api ?? "chat"];
    const send = (status, body, more) =>
      outgoing.writeHead(status, { "content-type": "application/json", ...more }).end(JSON.stringify(body));
    try {
      refuseIf(!api, "No such route.", 404);
      refuseIf(key && protocol.keyIn(headers) !== key, `The key ${protocol.keyIn(headers)} is wrong.`, 401);
      const body = JSON.parse(raw);
      const fault = faultBySdk(api, protocol.typed?.(body) ?? body);
      refuseIf(fault, `Unknown or wrong parameter: ${fault}`);
      const read = protocol.read(body, incoming);
      const role = Object.keys(ROLE_MODELS).find((each) => read.model.endsWith(each)) ?? "task";
      const request = { ...read, api, body, url, headers, role };
      service.requests.push(request);
      const given = await service.answer(request);
      const reply = { text: "", calls: [], ...(typeof given === "string" ? { text: given } : given) };
      request.usage = await usageOf(request, reply);
      const written = protocol.write(request, { ...reply, usage: request.usage });
      if (!request.stream) return send(200, written);
      const failure = reply.breaks === "with an error" ? [protocol.errorEvent("Overloaded")] : [];
      const events = reply.breaks ? [...written.slice(0, 2), ...failure] : written;
      if (url.endsWith("/invoke-with-response-stream"))
        return outgoing
          .writeHead(200, { "content-type": "application/vnd.amazon.eventstream" })
          .end(Buffer.concat(events.map(amazonFrame)));
      outgoing.writeHead(200, { "content-type": "text/event-stream" });
      outgoing.end(
        events
          .map((event) => `${event.type ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`)
          .join(""),
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      service.refusals.push(error.message);
      const { headers: more, ...detail } = error.detail;
      send(error.status, protocol.error(error.status, error.message, detail), more);
    }
  });
  return service;
}
