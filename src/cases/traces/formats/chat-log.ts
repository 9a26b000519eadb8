import { isObject, type Json, type JsonObject, parseJson } from "../../../base/json";
import { snakeCased } from "../../spelling";
import { fieldOf, type LoggedCall, objectsOf, type TraceFormat } from "../format";

/** Rows that are a request's body themselves, or only its messages. A suite reads these as a chat log. */
export const chatLog: TraceFormat = {
  name: "a chat log",
  spansIn(record) {
    const key = ["messages", "input"].find((each) => isListOfMessages(fieldOf(record, each)));
    const isOfResponses = record.model && record.instructions && record.input;
    if (key === undefined && !isOfResponses) return undefined;
    const asked: JsonObject =
      key === "messages"
        ? { messages: fieldOf(record, key) ?? [] }
        : {
            instructions: record.instructions ?? null,
            input: key ? (fieldOf(record, key) ?? []) : (record.input ?? ""),
          };
    return [{ call: () => loggedCallOf(record, asked) }];
  },
};

const isListOfMessages = (value: Json | undefined): boolean => objectsOf(value).some((message) => "role" in message);

/** A table has every other setting as JSON. */
const TEXTS = ["system", "stop", "seed"];
/** A column of such a name that holds a text is the row's own. */
const OBJECTS = ["text", "reasoning", "instructions"];

/** The call of a row. Only one that names its model is a whole request, whose other keys may be its settings. */
export function loggedCallOf(written: JsonObject, asked: JsonObject): LoggedCall {
  const row = Object.fromEntries(Object.entries(written).map(([key, cell]) => [snakeCased(key), cell]));
  const model = typeof row.model === "string" && row.model !== "" ? row.model : undefined;
  const settings = Object.entries(model === undefined ? {} : row).flatMap(([key, cell]): [string, Json][] => {
    const value = typeof cell === "string" && !TEXTS.includes(key) ? (parseJson(cell) ?? cell) : fieldOf(row, key);
    return value === undefined || value === "" || (OBJECTS.includes(key) && !isObject(value)) ? [] : [[key, value]];
  });
  return {
    input: asked,
    output: undefined,
    model,
    // A suite's model may be any that speaks Chat Completions, whichever maker's the logged one is.
    vendor: "openai",
    settings: Object.fromEntries(settings),
  };
}
