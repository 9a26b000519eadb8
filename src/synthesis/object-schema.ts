import type { JsonObject } from "../base/json";

/** The schema of an object with just these keys, which every endpoint can hold a reply to. */
export function objectOf(properties: JsonObject): JsonObject {
  return { type: "object", properties, required: Object.keys(properties), additionalProperties: false };
}
