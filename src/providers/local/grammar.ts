import type { GbnfJsonSchema } from "node-llama-cpp";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { CallError } from "../call-error";

type Rule = GbnfJsonSchema;

const ANY: Rule = {
  oneOf: [
    { type: ["string", "number", "boolean", "null"] },
    { type: "array" },
    { type: "object", additionalProperties: true },
  ],
};
const FORMATS = ["date", "time", "date-time"] as const;
/** The grammar writes every property, so each subset of the optional ones is an object of its own, and each optional property doubles their number. */
const MAX_OPTIONAL = 4;
/** The grammar spells out each repeat and each value, so larger bounds go unenforced. */
const MAX_REPEATS = 1000;
const MAX_INTEGERS = 128;

/**
 * A JSON Schema in the subset that node-llama-cpp makes a grammar of.
 * Given anything else, the grammar would silently allow only `null` or `""`.
 */
export function grammarSchema(root: JsonObject): Rule {
  const $defs: Record<string, Rule> = {};
  const names = new Map<Json, string>();
  const shared = (schema: Json): Rule => {
    const name = names.get(schema) ?? `d${names.size}`;
    if (!names.has(schema)) {
      names.set(schema, name);
      $defs[name] = rule(schema);
    }
    return { $ref: `#/$defs/${name}` };
  };

  const rule = (schema: Json | undefined): Rule => {
    if (!isObject(schema)) return ANY;
    if (typeof schema.$ref === "string") return shared(target(root, schema.$ref));
    const { allOf, anyOf, oneOf, ...rest } = schema;
    if (Array.isArray(allOf)) return rule(merged([{ ...schema, allOf: null }, ...allOf], root));
    const options = anyOf ?? oneOf;
    if (Array.isArray(options))
      return { oneOf: options.map((option) => rule(rest.type ? merged([rest, option], root) : option)) };
    const values = schema.const === undefined ? schema.enum : [schema.const];
    if (Array.isArray(values) && values.every((value) => value === null || typeof value !== "object"))
      return { enum: values };
    const type = schema.type ?? (schema.properties ? "object" : null);
    if (Array.isArray(type)) return { oneOf: type.map((one) => rule({ ...schema, type: one })) };
    if (type === "object") return objectRule(schema, rule, shared);
    if (type === "array") return arrayRule(schema, rule);
    if (type === "string") return stringRule(schema);
    if (type === "integer") return integerRule(schema);
    return type === "number" || type === "boolean" || type === "null" ? { type } : ANY;
  };
  return { oneOf: [rule(root)], $defs };
}

function target(root: JsonObject, reference: string): Json {
  const [start, ...steps] = reference.split("/");
  let found: Json | undefined = start === "#" ? root : undefined;
  for (const step of steps) {
    const key = decodeURIComponent(step).replaceAll("~1", "/").replaceAll("~0", "~");
    found = Array.isArray(found) ? found[Number(key)] : isObject(found) ? found[key] : undefined;
  }
  if (found !== undefined) return found;
  throw new CallError(
    "fatal",
    `The response's schema refers to ${reference}, which it does not hold. Define it under "$defs".`,
  );
}

function merged(parts: readonly Json[], root: JsonObject): JsonObject {
  const schemas = parts
    .map((part) => (isObject(part) && typeof part.$ref === "string" ? target(root, part.$ref) : part))
    .filter(isObject);
  const properties = schemas.map((schema) => schema.properties).filter(isObject);
  const required = schemas.flatMap((schema) => schema.required ?? []);
  return Object.assign(
    {},
    ...schemas,
    properties.length > 0 && { properties: Object.assign({}, ...properties), required },
  );
}

function objectRule(
  schema: JsonObject,
  rule: (schema: Json | undefined) => Rule,
  shared: (schema: Json) => Rule,
): Rule {
  const { properties, additionalProperties } = schema;
  const required = Array.isArray(schema.required) ? schema.required.map(String) : [];
  const fields = new Map(Object.entries(isObject(properties) ? properties : {}));
  for (const key of required) if (!fields.has(key)) fields.set(key, additionalProperties ?? true);
  if (fields.size === 0)
    return { type: "object", additionalProperties: additionalProperties !== false && rule(additionalProperties) };

  const optional = [...fields.keys()].filter((key) => !required.includes(key)).slice(-MAX_OPTIONAL);
  const rules = Array.from(fields, ([key, value]): [string, Rule] => [
    key,
    optional.length > 0 ? shared(value) : rule(value),
  ]);
  const choices = optional.reduce(
    (kept, key) => kept.flatMap((one) => [one, one.filter(([name]) => name !== key)]),
    [rules],
  );
  return { oneOf: choices.map((choice) => ({ type: "object", properties: Object.fromEntries(choice) })) };
}

function arrayRule(schema: JsonObject, rule: (schema: Json | undefined) => Rule): Rule {
  // Before draft 2020-12, a tuple's members stood in `items`.
  const [first, rest] = Array.isArray(schema.items)
    ? [schema.items, schema.additionalItems]
    : [schema.prefixItems, schema.items];
  const prefixItems = Array.isArray(first) ? first.map(rule) : undefined;
  const maxItems = rest === false ? (prefixItems?.length ?? 0) : repeats(schema.maxItems);
  return { type: "array", prefixItems, items: rule(rest), minItems: repeats(schema.minItems), maxItems };
}

function stringRule(schema: JsonObject): Rule {
  const format = FORMATS.find((known) => known === schema.format);
  return format
    ? { type: "string", format }
    : { type: "string", minLength: repeats(schema.minLength), maxLength: repeats(schema.maxLength) };
}

/** The grammar has no numeric bounds, but a short range can be listed as an enum. */
function integerRule({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: JsonObject): Rule {
  const low = typeof exclusiveMinimum === "number" ? Math.floor(exclusiveMinimum) + 1 : Math.ceil(Number(minimum));
  const high = typeof exclusiveMaximum === "number" ? Math.ceil(exclusiveMaximum) - 1 : Math.floor(Number(maximum));
  const length = high - low + 1;
  return length >= 1 && length <= MAX_INTEGERS
    ? { enum: Array.from({ length }, (_, at) => low + at) }
    : { type: "integer" };
}

function repeats(bound: Json | undefined): number | undefined {
  return typeof bound === "number" && bound <= MAX_REPEATS ? bound : undefined;
}
