import type { ResponseFormatJSONSchema } from "openai/resources/shared";
import { isObject, type Json } from "../../base/json";
import { strictForOpenAi } from "../../prompts/schemas/sdks/transforms";
import type { ChatRequest } from "../provider";

/**
 * OpenAI enforces a schema only in strict mode, and refuses strict mode for a schema that does not qualify. Its SDKs'
 * `parse` makes a Pydantic or zod schema qualify. Any other schema is sent unchanged.
 */
export function responseFormat(format: NonNullable<ChatRequest["format"]>): ResponseFormatJSONSchema {
  const closed = format.fromCode ? strictForOpenAi(format.schema) : format.schema;
  const qualifies = closed.type === "object" && isClosed(closed);
  const { description, strict = qualifies } = format;
  const name = format.name.replace(/[^\w-]/g, "_").slice(0, 64);
  const schema = qualifies ? closed : format.schema;
  return { type: "json_schema", json_schema: { name, description, schema, strict: strict ?? undefined } };
}

/** Whether every object in a schema requires all of its fields, and allows no other. */
function isClosed(node: Json | undefined): boolean {
  if (Array.isArray(node)) return node.every(isClosed);
  if (!isObject(node)) return true;
  if (node.oneOf || node.allOf || node.prefixItems) return false;
  const { properties, required, $defs, items, anyOf } = node;
  const fields = isObject(properties) ? properties : {};
  const closed =
    node.additionalProperties === false &&
    Object.keys(fields).every((field) => Array.isArray(required) && required.includes(field));
  const children = [...Object.values(fields), ...Object.values(isObject($defs) ? $defs : {}), items, anyOf];
  return (node.type !== "object" || closed) && children.every(isClosed);
}
