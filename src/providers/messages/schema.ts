import { transformJSONSchema } from "@anthropic-ai/sdk/lib/transform-json-schema";
import type { JsonObject } from "../../base/json";

/**
 * A schema as Anthropic's own helpers send it: closed, with the keywords that the API refuses moved into descriptions.
 * The helper throws for a schema with no type. That one is sent as it is, and the API says what is wrong with it.
 */
export function supportedSchema(schema: JsonObject): JsonObject {
  try {
    return transformJSONSchema(schema);
  } catch {
    return schema;
  }
}
