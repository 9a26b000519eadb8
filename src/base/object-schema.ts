import type { JsonObject } from "./json";

/**
 * The JSON Schema of an object with exactly these keys, all required, which is the form that every endpoint can
 * enforce.
 */
export function objectOf(properties: JsonObject): JsonObject {
  return { type: "object", properties, required: Object.keys(properties), additionalProperties: false };
}
