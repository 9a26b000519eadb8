import { isObject, type Json, type JsonObject } from "../../../base/json";
import { fieldOf, objectOf, objectsOf, type TraceFormat, type TraceSpan } from "../format";

const TYPE = /^(?:[A-Z]+|[Gg]eneration|[Ss]pan)$/;
const DEFAULTS: JsonObject = { temperature: 1, top_p: 1, frequency_penalty: 0, presence_penalty: 0, n: 1 };

/** Langfuse logs the protocol's defaults as if they had been sent, and reasoning models refuse them. */
export function withoutDefaults(parameters: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(parameters).filter(([key, value]) => Number(value) !== DEFAULTS[key]));
}

/** Observations from the UI, the API or blob storage; traces with their observations; and scores. */
export const langfuse: TraceFormat = {
  name: "a Langfuse export",
  spansIn(record) {
    const observations = objectsOf(fieldOf(record, "observations"));
    if (observations.some(isObservation))
      return [{ ...aboutOf(record), trace: record.id }, ...observations.map(observationOf)];
    if (isObservation(record)) return [observationOf(record)];
    const isScore = traceOf(record) && fieldOf(record, "dataType", "data_type") && record.name;
    return isScore ? [{ trace: traceOf(record), ratings: scoresIn([record]) }] : undefined;
  },
};

const traceOf = (record: JsonObject): Json | undefined => fieldOf(record, "traceId", "trace_id");

function isObservation(record: JsonObject): boolean {
  return typeof record.type === "string" && TYPE.test(record.type) && traceOf(record) !== undefined;
}

function scoresIn(scores: Json | undefined): JsonObject {
  if (isObject(scores)) return scores;
  return Object.fromEntries(
    objectsOf(scores).map((score) => [
      String(score.name),
      fieldOf(score, "stringValue", "string_value", "value") ?? null,
    ]),
  );
}

function aboutOf(record: JsonObject): TraceSpan {
  return {
    trace: traceOf(record),
    conversation: fieldOf(record, "sessionId", "session_id"),
    user: fieldOf(record, "userId", "user_id"),
    ratings: scoresIn(fieldOf(record, "scores")),
  };
}

function observationOf(record: JsonObject): TraceSpan {
  const format = fieldOf(record, "metadata.response_format");
  const call: TraceSpan["call"] = () => ({
    input: fieldOf(record, "input"),
    output: fieldOf(record, "output"),
    model: fieldOf(record, "model", "providedModelName", "provided_model_name"),
    settings: {
      ...withoutDefaults(objectOf(record, "modelParameters", "model_parameters")),
      ...(fieldOf(format, "type") !== undefined && format && { response_format: format }),
    },
  });
  return {
    ...aboutOf(record),
    call: String(record.type).toUpperCase() === "GENERATION" ? call : undefined,
    source: record,
  };
}
