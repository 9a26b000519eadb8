import { isObject, type Json, type JsonObject } from "../../base/json";

const SCALARS = ["string", "number", "integer", "boolean", "null", "any"];
const JSON_TYPES = ["object", "array", ...SCALARS];
/** `name`, `name?`, or either with `(kind)` or `(kind, description)`. */
const FIELD = /^([^(]*?)(\?)?(?:\((\w+)(?:,\s*(.*))?\))?$/s;
const WILDCARD = "(*)";

/** Dotprompt's short form as JSON Schema. `undefined` where it names a schema that only the application's code defines. */
export function fromPicoschema(short: Json): JsonObject | undefined {
  if (!isObject(short)) return expand(short);
  if (typeof short.type === "string" && JSON_TYPES.includes(short.type)) return short;
  return isObject(short.properties) ? { ...short, type: "object" } : expand(short);
}

function expand(short: Json): JsonObject | undefined {
  if (isObject(short)) return objectOf(short);
  const [, type = "", description] = /^(\w+)(?:,\s*(.*))?$/s.exec(typeof short === "string" ? short.trim() : "") ?? [];
  if (!SCALARS.includes(type)) return undefined;
  return { ...(type !== "any" && { type }), ...(description && { description }) };
}

function objectOf(fields: JsonObject): JsonObject | undefined {
  const properties: JsonObject = {};
  const required: string[] = [];
  let additionalProperties: Json = false;
  for (const [key, value] of Object.entries(fields)) {
    const [, name = key, optional, kind, description] = FIELD.exec(key) ?? [];
    const schema = fieldOf(kind, value);
    if (!schema) return undefined;
    if (key === WILDCARD) additionalProperties = schema;
    else {
      properties[name] = { ...(optional ? nullable(schema) : schema), ...(description && { description }) };
      if (!optional) required.push(name);
    }
  }
  return { type: "object", properties, ...(required.length > 0 && { required }), additionalProperties };
}

function fieldOf(kind: string | undefined, value: Json): JsonObject | undefined {
  if (kind === "enum") return Array.isArray(value) ? { enum: value } : undefined;
  const inner = expand(value);
  if (kind === "array") return inner && { type: "array", items: inner };
  return kind === undefined || kind === "object" ? inner : undefined;
}

function nullable(schema: JsonObject): JsonObject {
  const { type, enum: choices } = schema;
  if (Array.isArray(choices)) return { ...schema, enum: [...new Set([...choices, null])] };
  return typeof type === "string" && type !== "null" ? { ...schema, type: [type, "null"] } : schema;
}
