import { parseJson } from "../../base/json";
import { faultInSchema, misfit } from "../../checks/json/json-schema";
import type { Answer } from "../../providers/answer";
import type { ChatRequest } from "../../providers/provider";

export const FORMAT_IGNORED =
  "A reply did not follow the response format, so this endpoint does not enforce it. Show the model the schema with {{schema}} in the prompt. Only the checks decide a score: is-json makes the format count.";

/** How a complete reply departs from the requested response format. Some endpoints accept a format and ignore it. */
export function formatViolation({ format }: ChatRequest, { text, cutOff }: Answer): string | undefined {
  if (!format || cutOff || faultInSchema(format.schema)) return undefined;
  const value = parseJson(text);
  const fault = value === undefined ? "It is not JSON alone." : misfit(value, format.schema);
  return fault && `The output does not follow the response format. ${fault}`;
}
