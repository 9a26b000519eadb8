import { isObject, type Json, type JsonObject } from "../../base/json";
import { columnsWithDigits } from "../../base/large-integers";
import type { Location } from "../../base/problem";
import { HISTORY, type RecordedCall, type Row } from "../case";
import { replyTextOf, turnsIn } from "./turns";

/** A line of recorded calls: `{ version, api, request, response }`, and any other columns. */

export const RECORDING_VERSION = 1;
export const RECORDED_APIS = ["chat", "responses", "messages", "gemini"] as const;
/** The column with the logged reply. It is never the expected answer, unless the suite says `expected: reply`. */
export const REPLY = "reply";
/** The columns for what a trace says about a call. `ratings` has each score by its name. */
export const LOG_COLUMNS = { conversation: "conversation_id", user: "user_id", ratings: "ratings" } as const;

const MAKERS = { chat: undefined, responses: undefined, messages: "anthropic", gemini: "gemini" } as const;

export function isRecordedLine(value: Json): value is JsonObject {
  return (
    isObject(value) && typeof value.version === "number" && typeof value.api === "string" && isObject(value.request)
  );
}

export function faultOfLine({ version, api }: JsonObject): string | undefined {
  if (version !== RECORDING_VERSION)
    return `it was recorded in version ${version} of the format. Update Burnish to read it`;
  return RECORDED_APIS.some((each) => each === api)
    ? undefined
    : `its "api" must be one of ${RECORDED_APIS.join(", ")}`;
}

export function recordedCallOf({ api: named, request, response, model, service }: JsonObject): RecordedCall {
  const api = RECORDED_APIS.find((each) => each === named);
  if (!api || !isObject(request)) throw new Error("A line is read only once it has no fault.");
  // Gemini has the model in its address, so the line has it beside the request.
  const name = [request.model, model].find((each) => typeof each === "string");
  const provider = service === "azure" || service === "gemini" ? service : MAKERS[api];
  return { api, request, ...(isObject(response) && { response }), model: { name, ...(provider && { provider }) } };
}

export function recordedRow(line: JsonObject, location: Location): Row {
  const { version, api, request, response, model, service, ...own } = line;
  const columns = columnsWithDigits(own);
  const call = recordedCallOf(line);
  const turns = turnsIn(call.request).filter(({ role }) => role !== "system");
  const asked = turns.findLastIndex(({ role }) => role === "user");
  const others = turns.filter((_, at) => at !== asked).map(({ role, content }) => ({ role, content }));
  return {
    values: {
      ...columns,
      input: turns[asked]?.content ?? "",
      ...(others.length > 0 && { [HISTORY]: others }),
      ...(call.response && { [REPLY]: replyTextOf(call.response) }),
    },
    call: { ...call, columns },
    location,
  };
}

/** The line that gives this call again, with further columns. */
export function lineOf({ api, request, response, model, columns }: RecordedCall, more: JsonObject = {}): JsonObject {
  return {
    version: RECORDING_VERSION,
    api,
    ...(request.model === undefined && model.name !== undefined && { model: model.name }),
    ...(model.provider && { service: model.provider }),
    ...columns,
    ...more,
    request,
    ...(response && { response }),
  };
}
