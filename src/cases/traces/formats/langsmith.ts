import type { JsonObject } from "../../../base/json";
import { fieldOf, idsIn, objectOf, objectsOf, type TraceFormat, type TraceSpan } from "../format";

/** Runs, as the SDK lists them or a bulk export has them. A run may hold its `child_runs`. */
export const langSmith: TraceFormat = {
  name: "a LangSmith export",
  spansIn: (record) => (typeof record.run_type === "string" ? spansOf(record) : undefined),
};

function spansOf(run: JsonObject): TraceSpan[] {
  const extra = objectOf(run, "extra");
  const metadata = { ...objectOf(run, "metadata"), ...objectOf(extra, "metadata") };
  const settings = objectOf(extra, "invocation_params");
  const feedback = Object.entries(objectOf(run, "feedback_stats"));
  const call: TraceSpan["call"] = () => ({
    input: fieldOf(run, "inputs"),
    output: fieldOf(run, "outputs"),
    model: fieldOf(settings, "model", "model_name") ?? metadata.ls_model_name,
    vendor: metadata.ls_provider,
    settings,
  });
  return [
    {
      trace: run.trace_id,
      // A run's own `session_id` is its project.
      ...idsIn(metadata),
      ratings: Object.fromEntries(feedback.map(([name, stats]) => [name, fieldOf(stats, "avg") ?? null])),
      call: run.run_type === "llm" ? call : undefined,
      source: run,
    },
    ...objectsOf(fieldOf(run, "child_runs")).flatMap(spansOf),
  ];
}
