import { asText, isObject, type Json, type JsonObject, parseExactJson } from "../base/json";
import { type Case, HISTORY, type RecordedCall } from "../cases/case";
import { type RequestPath, turnsIn } from "../cases/recorded/turns";
import type { Part, Texts } from "../prompts/part";
import { dedented } from "../prompts/templates/match";
import { render } from "../prompts/templates/template";
import type { ChatRequest, Message } from "../providers/provider";
import { recordedLimitOf } from "../providers/shared/recorded";
import type { Program } from "./program";

/**
 * Sends each case's recorded request again, with only the parts' texts changed. No tool is run. A case that was not
 * recorded, as from the playground, is put into the request of `pattern`.
 */
export function replayProgram(
  parts: readonly Part[],
  shape: Pick<Program, "columns" | "optional" | "roles">,
  pattern: { call: RecordedCall; values: JsonObject },
): Program {
  function bodyFor(texts: Texts, values: JsonObject, { request, spans = [] }: RecordedCall): JsonObject {
    let body: Json = request;
    // From the end, so that each span's offsets still hold.
    for (const span of spans.toSorted((a, b) => b.start - a.start)) {
      const part = parts.find(({ name }) => name === span.part);
      const text = part && (texts[part.name] ?? part.text);
      const filled =
        part && text !== undefined
          ? render((span.dedented ? dedented(text) : text).trim(), part.template, values)
          : asText(values.input ?? "");
      body = changedAt(body, span.path, (sent) => sent.slice(0, span.start) + filled + sent.slice(span.end));
    }
    return isObject(body) ? body : request;
  }

  const request = (texts: Texts, { call, values }: Case): ChatRequest => {
    const body = call
      ? bodyFor(texts, values, call)
      : withHistory(bodyFor(texts, { ...pattern.values, ...values }, pattern.call), values[HISTORY]);
    const messages = turnsIn(body).map(
      ({ role, content }): Message => ({ role: role === "tool" ? "user" : role, content }),
    );
    return { messages, limit: recordedLimitOf(body), recorded: { api: (call ?? pattern.call).api, body } };
  };
  return {
    ...shape,
    request,
    async run(texts, on, { ask }) {
      const answer = await ask(request(texts, on));
      const used = (answer.calls ?? []).map(({ name, args }) => ({
        name,
        args: parseExactJson(args) ?? args,
        result: "",
      }));
      return (on.call ?? pattern.call).request.tools ? { ...answer, used } : answer;
    },
  };
}

/** The request with earlier turns before its last. */
function withHistory(body: JsonObject, history: Json | undefined): JsonObject {
  const earlier = (Array.isArray(history) ? history : []).filter(isObject);
  if (earlier.length === 0) return body;
  const key = ["messages", "contents"].find((each) => each in body) ?? "input";
  const own = body[key] ?? "";
  const turns = earlier.map(
    ({ role = "user", content = "" }): Json =>
      key === "contents" ? { role: role === "user" ? role : "model", parts: [{ text: content }] } : { role, content },
  );
  return { ...body, [key]: (Array.isArray(own) ? own : [{ role: "user", content: own }]).toSpliced(-1, 0, ...turns) };
}

/** A copy of a value, with the text at a path changed. All else is shared with the original. */
function changedAt(node: Json | undefined, [key, ...rest]: RequestPath, change: (text: string) => string): Json {
  if (key === undefined) return change(asText(node ?? ""));
  if (Array.isArray(node)) return node.with(Number(key), changedAt(node[Number(key)], rest, change));
  return isObject(node) ? { ...node, [key]: changedAt(node[key], rest, change) } : null;
}
