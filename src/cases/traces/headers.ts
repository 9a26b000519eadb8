import type { JsonObject } from "../../base/json";

/** The keys that tell a row of calls, and that a table of them has as columns. */
const KEYS = [
  ..."version api request response request_body response_body model messages".split(" "),
  ..."type input output trace_id model_parameters provided_model_name session_id user_id".split(" "),
  ..."run_type inputs outputs extra feedback_stats span_attributes root_span_id metadata scores".split(" "),
  ..."request_id request_created_at request_model attributes".split(" "),
];
const folded = (key: string): string => key.toLowerCase().replace(/[ _-]/g, "");
const SPELLINGS = new Map(KEYS.map((key) => [folded(key), key]));

/** A table's row with the keys that its tool gave it. Warehouses write "TRACE_ID", and spreadsheets "Trace Id". */
export function withUsualKeys(values: JsonObject): JsonObject {
  const usual = (key: string): string => {
    const known = /^[A-Z]/.test(key) ? SPELLINGS.get(folded(key)) : undefined;
    return known === undefined || known in values ? key : known;
  };
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [usual(key), value]));
}
