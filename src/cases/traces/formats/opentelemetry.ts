import { unflattened } from "../../../base/dotted-path";
import { isObject, type Json, type JsonObject } from "../../../base/json";
import { fieldOf, idsIn, objectOf, objectsOf, type TraceFormat, type TraceSpan } from "../format";
import { callIn } from "./span-conventions";

/** Spans in OTLP's JSON, as an SDK's console exporter prints them, or as Phoenix exports them. */
export const openTelemetry: TraceFormat = {
  name: "OpenTelemetry spans",
  spansIn(record) {
    const batch = fieldOf(record, "resourceSpans", "batches");
    if (Array.isArray(batch))
      return objectsOf(batch)
        .flatMap(({ scopeSpans }) => objectsOf(scopeSpans))
        .flatMap(({ spans }) => objectsOf(spans))
        .map(spanOf);
    const hasAttributes = Object.keys(record).some((key) => key === "attributes" || key.startsWith("attributes."));
    return hasAttributes && traceOf(record) !== undefined ? [spanOf(record)] : undefined;
  },
};

const traceOf = (span: JsonObject): Json | undefined => fieldOf(span, "traceId", "trace_id", "context.trace_id");

function spanOf(span: JsonObject): TraceSpan {
  const attributes = attributesOf(span);
  // The conventions allow a call's content in an event, in place of the span's own attributes.
  const all: JsonObject = Object.assign({}, ...objectsOf(fieldOf(span, "events")).map(attributesOf), attributes);
  if (span.span_kind) all["openinference.span.kind"] ??= span.span_kind;
  const ofMetadata = idsIn(all.metadata);
  return {
    trace: traceOf(span),
    conversation:
      fieldOf(all, "gen_ai.conversation.id", "session.id", "langfuse.session.id") ?? ofMetadata.conversation,
    user: fieldOf(all, "user.id", "enduser.id", "langfuse.user.id") ?? ofMetadata.user,
    ratings: all["gen_ai.evaluation.name"]
      ? {
          [String(all["gen_ai.evaluation.name"])]:
            fieldOf(all, "gen_ai.evaluation.score.value", "gen_ai.evaluation.score.label") ?? null,
        }
      : undefined,
    call: callIn(all),
    source: { ...span, attributes },
  };
}

/** A span's attributes by their dotted names. */
function attributesOf(span: JsonObject): JsonObject {
  const columns = Object.entries(span).filter(([key, value]) => key.startsWith("attributes.") && value !== "");
  if (columns.length > 0)
    return Object.fromEntries(columns.map(([key, value]) => [key.slice("attributes.".length), value]));
  const listed = unflattened(span, "attributes");
  return Array.isArray(listed) ? keyValuesOf(listed) : flattened(objectOf(span, "attributes"));
}

/** Phoenix nests the attributes. Lists stay whole. */
function flattened(nested: JsonObject, prefix = ""): JsonObject {
  const entries = Object.entries(nested).flatMap(([key, value]) =>
    isObject(value) && key !== "metadata"
      ? Object.entries(flattened(value, `${prefix}${key}.`))
      : [[prefix + key, value]],
  );
  return Object.fromEntries(entries);
}

function keyValuesOf(list: Json | undefined): JsonObject {
  return Object.fromEntries(objectsOf(list).map(({ key, value }) => [String(key), anyValueOf(value)]));
}

function anyValueOf(value: Json | undefined): Json {
  if (!isObject(value)) return value ?? null;
  const { stringValue, doubleValue, boolValue, intValue, arrayValue, kvlistValue } = value;
  if (isObject(arrayValue)) return objectsOf(arrayValue.values).map(anyValueOf);
  if (isObject(kvlistValue)) return keyValuesOf(kvlistValue.values);
  return stringValue ?? doubleValue ?? boolValue ?? intValue ?? null;
}
