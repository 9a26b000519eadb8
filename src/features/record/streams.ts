import { isObject, type Json, type JsonObject, parseJson } from "../../base/json";
import type { RecordedCall } from "../../cases/case";

/** Puts a streamed reply together into the body that the same call would have had unstreamed. */

/** A stream sends the texts under these keys in pieces. It repeats or replaces all others. */
const IN_PIECES = /^(?:content|text|arguments|refusal|reasoning|reasoning_content|thinking|partial_json)$/;

/** Adds a piece to what came before. The items of a list are told apart by their `index`, if they have one. */
function merged(whole: Json | undefined, piece: Json, key = ""): Json {
  if (typeof piece === "string" && typeof whole === "string" && IN_PIECES.test(key)) return whole + piece;
  if (Array.isArray(piece) && Array.isArray(whole)) {
    for (const item of piece) {
      const index = isObject(item) ? item.index : undefined;
      const at = index === undefined ? -1 : whole.findIndex((each) => isObject(each) && each.index === index);
      if (at < 0) whole.push(item);
      else whole[at] = merged(whole[at], item);
    }
    return whole;
  }
  if (!isObject(piece) || !isObject(whole)) return piece ?? whole ?? null;
  for (const [name, value] of Object.entries(piece)) whole[name] = merged(whole[name], value, name);
  return whole;
}

const listIn = (value: Json | undefined): JsonObject[] => (Array.isArray(value) ? value.filter(isObject) : []);

/** Gemini sends each piece of a text as a part of its own. */
function joinedTexts(parts: JsonObject[]): JsonObject[] {
  const joined: JsonObject[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (last && "text" in last && "text" in part && last.thought === part.thought) merged(last, part);
    else joined.push(part);
  }
  return joined;
}

/** Each gives `undefined` for a stream that ended before its reply did. */
const ASSEMBLERS: Record<RecordedCall["api"], (events: JsonObject[]) => Json | undefined> = {
  chat(events) {
    const whole: JsonObject = {};
    for (const event of events) {
      const choices = listIn(event.choices).map(({ delta = {}, ...choice }) => ({
        index: 0,
        ...choice,
        message: delta,
      }));
      merged(whole, { ...event, choices });
    }
    return listIn(whole.choices)[0]?.finish_reason ? { ...whole, object: "chat.completion" } : undefined;
  },
  responses: (events) =>
    events.findLast(({ type }) => type === "response.completed" || type === "response.incomplete")?.response,
  messages(events) {
    const whole: JsonObject = {};
    const blocks: Json[] = [];
    for (const { type, message, index, content_block, delta = {}, usage = {} } of events) {
      if (type === "message_start" && message) merged(whole, message);
      if (type === "message_delta") merged(merged(whole, delta), { usage });
      if (type === "content_block_start") blocks[Number(index)] = content_block ?? {};
      if (type === "content_block_delta" && isObject(delta)) merged(blocks[Number(index)], { ...delta, type: null });
    }
    const content = listIn(blocks).map(({ partial_json: input, ...block }) =>
      typeof input === "string" ? { ...block, input: parseJson(input) ?? {} } : block,
    );
    return whole.stop_reason ? { ...whole, content } : undefined;
  },
  gemini(events) {
    const whole: JsonObject = {};
    for (const event of events)
      merged(whole, { ...event, candidates: listIn(event.candidates).map((each) => ({ index: 0, ...each })) });
    for (const { content } of listIn(whole.candidates))
      if (isObject(content)) content.parts = joinedTexts(listIn(content.parts));
    return listIn(whole.candidates)[0]?.finishReason ? whole : undefined;
  },
};

/** A reply's body, whole or streamed. `undefined` if it is not a finished reply. */
export function wholeReply(api: RecordedCall["api"], body: string): JsonObject | undefined {
  const plain = parseJson(body);
  if (isObject(plain)) return plain.error ? undefined : plain;
  const data = plain ?? [...body.matchAll(/^data: ?(.*)$/gm)].map(([, text = ""]) => parseJson(text) ?? null);
  const whole = ASSEMBLERS[api](listIn(data));
  return isObject(whole) ? whole : undefined;
}
