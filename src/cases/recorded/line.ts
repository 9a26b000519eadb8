import { isObject, type Json, type JsonObject } from "../../base/json";
import { type Location, Problem } from "../../base/problem";
import { HISTORY, type RecordedCall, type Row } from "../case";
import { replyTextOf, turnsIn } from "./turns";

/** A line of recorded calls: `{ version, api, request, response }`, and any other columns. */

export const RECORDING_VERSION = 1;
export const RECORDED_APIS = ["chat", "responses", "messages", "gemini"] as const;
/** The column with the logged reply. It is never the expected answer, unless the suite says `expected: reply`. */
export const REPLY = "reply";

const MAKERS = { chat: undefined, responses: undefined, messages: "anthropic", gemini: "gemini" } as const;

export function isRecordedLine(value: Json): value is JsonObject {
  return (
    isObject(value) && typeof value.version === "number" && typeof value.api === "string" && isObject(value.request)
  );
}

export function recordedRow(line: JsonObject, location: Location): Row {
  const { version, api: named, request, response, model, service, ...columns } = line;
  const api = RECORDED_APIS.find((each) => each === named);
  if (version !== RECORDING_VERSION)
    throw new Problem(
      `This call was recorded in version ${version} of the format. Update Burnish to read it.`,
      location,
    );
  if (!api || !isObject(request))
    throw new Problem(`A recorded call's "api" is one of ${RECORDED_APIS.join(", ")}. Correct it.`, location);
  // Gemini has the model in its address, so the line has it beside the request.
  const name = [request.model, model].find((each) => typeof each === "string");
  const provider = service === "azure" ? service : MAKERS[api];
  const call: RecordedCall = { api, request, model: { name, ...(provider && { provider }) } };
  const turns = turnsIn(request).filter(({ role }) => role !== "system");
  const asked = turns.findLastIndex(({ role }) => role === "user");
  const others = turns.filter((_, at) => at !== asked).map(({ role, content }) => ({ role, content }));
  return {
    values: {
      ...columns,
      input: turns[asked]?.content ?? "",
      ...(others.length > 0 && { [HISTORY]: others }),
      ...(isObject(response) && { [REPLY]: replyTextOf(response) }),
    },
    call,
    location,
  };
}
