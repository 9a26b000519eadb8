import { fieldOf, idsIn, objectOf, type TraceFormat, type TraceSpan } from "../format";

/** The spans of a project's logs or of an experiment. A dataset's rows have no `span_attributes`, and are plain cases. */
export const braintrust: TraceFormat = {
  name: "a Braintrust export",
  spansIn(record) {
    if (fieldOf(record, "span_attributes", "span_attributes.type") === undefined) return undefined;
    const metadata = objectOf(record, "metadata");
    const call: TraceSpan["call"] = () => ({
      input: fieldOf(record, "input"),
      output: fieldOf(record, "output"),
      model: metadata.model,
      vendor: metadata.provider,
      settings: metadata,
    });
    return [
      {
        trace: record.root_span_id,
        ...idsIn(metadata),
        ratings: objectOf(record, "scores"),
        call: fieldOf(record, "span_attributes.type") === "llm" ? call : undefined,
      },
    ];
  },
};
