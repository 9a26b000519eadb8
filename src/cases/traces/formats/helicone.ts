import { fieldOf, objectOf, type TraceFormat } from "../format";
import { isForChat } from "./bodies";

/** Requests with their bodies, from the export tool or the query API. */
export const helicone: TraceFormat = {
  name: "a Helicone export",
  spansIn(record) {
    if (!("request_id" in record && "request_created_at" in record)) return undefined;
    const properties = Object.entries(objectOf(record, "request_properties", "properties"));
    const thumb = fieldOf(record, "feedback_rating");
    const call = {
      input: fieldOf(record, "request_body"),
      output: fieldOf(record, "response_body"),
      model: fieldOf(record, "request_model", "model"),
    };
    return [
      {
        conversation: properties.find(([key]) => key.toLowerCase() === "helicone-session-id")?.[1],
        user: fieldOf(record, "request_user_id"),
        ratings: { ...objectOf(record, "scores"), ...(thumb !== undefined && { feedback: thumb }) },
        call: isForChat(fieldOf(record, "request_path", "target_url"), call.output) ? () => call : undefined,
      },
    ];
  },
};
