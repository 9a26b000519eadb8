import { asText, isObject, type Json, type JsonObject } from "../../../base/json";
import { parseMarked } from "../../../base/large-integers";
import { fieldOf, objectOf, objectsOf, type TraceFormat, type TraceSpan } from "../format";

/** A trace's JSON, or a row of `mlflow.search_traces()`, which has that under `trace`. */
export const mlflow: TraceFormat = {
  name: "MLflow traces",
  spansIn(record) {
    const trace = [record, fieldOf(record, "trace")].filter(isObject).find((each) => isObject(fieldOf(each, "info")));
    const spans = fieldOf(trace, "data.spans");
    if (!trace || !Array.isArray(spans)) return undefined;
    const info = objectOf(trace, "info");
    const metadata = objectOf(info, "trace_metadata", "request_metadata");
    const rated = objectsOf(info.assessments).filter(({ feedback, valid }) => feedback && valid !== false);
    const about = {
      trace: info.trace_id ?? info.request_id,
      conversation: metadata["mlflow.trace.session"],
      user: metadata["mlflow.trace.user"],
      ratings: Object.fromEntries(
        rated.map((each) => [String(each.assessment_name), fieldOf(each, "feedback.value") ?? null]),
      ),
    };
    return objectsOf(spans).map((span) => ({ ...about, call: callOf(objectOf(span, "attributes")) }));
  },
};

function callOf(attributes: JsonObject): TraceSpan["call"] {
  // Every attribute is JSON, even a text.
  const parsed = (key: string): Json | undefined => parseMarked(asText(attributes[key] ?? "")) ?? attributes[key];
  if (!["CHAT_MODEL", "LLM"].includes(String(parsed("mlflow.spanType")))) return undefined;
  return () => {
    const settings = objectOf(attributes, "invocation_params");
    return {
      input: parsed("mlflow.spanInputs"),
      output: parsed("mlflow.spanOutputs"),
      model: parsed("mlflow.llm.model") ?? settings.model,
      vendor: parsed("mlflow.llm.provider"),
      settings,
    };
  };
}
