import { isObject, type Json } from "../../../base/json";
import { fieldOf, idsIn, type TraceFormat } from "../format";

const REQUEST_KEYS = ["request", "request_body", "requestBody", "body", "kwargs"];
const RESPONSE_KEYS = ["response", "response_body", "responseBody"];

/** A gateway also logs embeddings, whose request has an `input` too. */
export function isForChat(path: Json | undefined, response: Json | undefined): boolean {
  return !/\/(?:embeddings|moderations|images|audio)\b/.test(String(path)) && fieldOf(response, "object") !== "list";
}

/** A log of your own, or a batch's input file: a request's body, perhaps its response's, and any other columns. */
export const bodies: TraceFormat = {
  name: "a log of requests",
  spansIn(record) {
    const input = fieldOf(record, ...REQUEST_KEYS.flatMap((key) => [`${key}.body`, key]));
    const isCutOff = typeof input === "string" && /^\{.*"(?:messages|contents)"\s*:\s*\[/s.test(input);
    const isRequest =
      isObject(input) &&
      (Array.isArray(input.messages) || Array.isArray(input.contents) || (input.input && input.model));
    if (!isRequest && !isCutOff) return undefined;
    const output = fieldOf(record, ...RESPONSE_KEYS.flatMap((key) => [`${key}.body`, key]));
    const columns = Object.entries(record).filter(
      ([key]) => ![...REQUEST_KEYS, ...RESPONSE_KEYS].includes(key) && !/headers?$/i.test(key),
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
