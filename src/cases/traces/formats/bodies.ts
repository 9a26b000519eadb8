import { isObject, type Json, type JsonObject } from "../../../base/json";
import { fieldOf, idsIn, objectsOf, type TraceFormat } from "../format";

const REQUEST_KEYS = ["request", "request_body", "requestBody", "body", "kwargs"];
const RESPONSE_KEYS = ["response", "response_body", "responseBody"];
const pathsOf = (keys: readonly string[]): string[] => keys.flatMap((key) => [`${key}.body`, key]);
const [REQUEST_PATHS, RESPONSE_PATHS] = [pathsOf(REQUEST_KEYS), pathsOf(RESPONSE_KEYS)];
const GEMINI_KEYS = /^(?:contents|system_?instruction|(?:generation_?|tool_?)?config|tools|safety_?settings)$/i;

/** The body of a row that is a request to Gemini itself. A row with `messages` is a chat log's. */
function geminiBodyIn(record: JsonObject): JsonObject | undefined {
  if (!record.model || !objectsOf(fieldOf(record, "contents")).some(({ parts }) => parts)) return undefined;
  const keys = Object.keys(record).filter((key) => GEMINI_KEYS.test(key));
  return Object.fromEntries(keys.map((key) => [key, fieldOf(record, key) ?? null]));
}

/** A gateway also logs embeddings, whose request has an `input` too. */
export function isForChat(path: Json | undefined, response: Json | undefined): boolean {
  return !/\/(?:embeddings|moderations|images|audio)\b/.test(String(path)) && fieldOf(response, "object") !== "list";
}

/** A log of your own, or a batch's input file: a request's body, perhaps its response's, and any other columns. */
export const bodies: TraceFormat = {
  name: "a log of requests",
  spansIn(record) {
    const flat = geminiBodyIn(record);
    const input = flat ?? fieldOf(record, ...REQUEST_PATHS);
    const isCutOff = typeof input === "string" && /^\{.*"(?:messages|contents)"\s*:\s*\[/s.test(input);
    const isRequest =
      isObject(input) &&
      (Array.isArray(input.messages) || Array.isArray(input.contents) || (input.input && input.model));
    if (!isRequest && !isCutOff) return undefined;
    const output = fieldOf(record, ...RESPONSE_PATHS);
    const columns = Object.entries(record).filter(
      ([key]) =>
        ![...REQUEST_KEYS, ...RESPONSE_KEYS, ...Object.keys(flat ?? {})].includes(key) && !/headers?$/i.test(key),
    );
    const call = { input, output, model: fieldOf(record, "model") ?? fieldOf(output, "modelVersion") };
    return [
      {
        ...idsIn(record),
        call: isForChat(fieldOf(record, "url", "path", "request.url"), output) ? () => call : undefined,
        columns: Object.fromEntries(columns),
      },
    ];
  },
};
