import { isObject, type Json } from "../../../base/json";
import { type MarkedSchema, ORIGIN } from "../reading";

/** Transforms of a schema that several SDKs share. Each returns a copy, and keeps the marks on descriptions. */

const BY_NAME = /^(properties|patternProperties|\$defs|definitions)$/;
const SCHEMAS = /^(items|prefixItems|additionalProperties|propertyNames|anyOf|oneOf|allOf)$/;

/** Maps a schema's direct subschemas: all of them, or those under some keywords. */
export function mapInner(
  schema: MarkedSchema,
  change: (inner: MarkedSchema) => MarkedSchema,
  keywords = /./,
): MarkedSchema {
  const each = (value: Json): Json =>
    Array.isArray(value) ? value.map(each) : isObject(value) ? change(value) : value;
  const copy = { ...schema };
  for (const [key, value] of Object.entries(schema)) {
    if (!keywords.test(key)) continue;
    if (SCHEMAS.test(key)) copy[key] = each(value);
    if (BY_NAME.test(key) && isObject(value))
      copy[key] = Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, each(inner)]));
  }
  return copy;
}

/** Maps a schema and its subschemas at any depth, the innermost first. */
export function mapAll(
  schema: MarkedSchema,
  change: (schema: MarkedSchema) => MarkedSchema,
  keywords?: RegExp,
): MarkedSchema {
  return change(mapInner(schema, (inner) => mapAll(inner, change, keywords), keywords));
}

export function without(schema: MarkedSchema, ...keys: string[]): MarkedSchema {
  const copy = { ...schema };
  for (const key of keys) delete copy[key];
  if (keys.includes("description")) delete copy[ORIGIN];
  return copy;
}

/** A schema's description alone, if it has one. */
export function descriptionOf(schema: MarkedSchema): MarkedSchema | undefined {
  const { description, [ORIGIN]: origin } = schema;
  return description ? { description, [ORIGIN]: origin } : undefined;
}

/** Pydantic writes keywords and definitions in alphabetical order. */
export function sorted(schema: MarkedSchema): MarkedSchema {
  const inOrder = (map: MarkedSchema): MarkedSchema => ({
    ...Object.fromEntries(Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1))),
    ...(map[ORIGIN] && { [ORIGIN]: map[ORIGIN] }),
  });
  return mapAll(schema, (each) => {
    const { $defs, discriminator: tag } = each;
    const mapping = isObject(tag) &&
      isObject(tag.mapping) && { discriminator: { ...tag, mapping: inOrder(tag.mapping) } };
    return inOrder({ ...each, ...mapping, ...(isObject($defs) && { $defs: inOrder($defs) }) });
  });
}

/** What a `$ref` into the root's `$defs` stands for. */
export function referent({ $ref }: MarkedSchema, { $defs }: MarkedSchema): MarkedSchema | undefined {
  const target = typeof $ref === "string" && isObject($defs) ? $defs[$ref.replace("#/$defs/", "")] : undefined;
  return isObject(target) ? target : undefined;
}

export function keysOf(map: Json | undefined): string[] {
  return isObject(map) ? Object.keys(map) : [];
}

export function oneOfAsAnyOf(schema: MarkedSchema): MarkedSchema {
  return schema.oneOf ? { ...without(schema, "oneOf"), anyOf: schema.oneOf } : schema;
}

/** Draft 7 wraps a reference in `allOf`, which OpenAI's API does not take. */
export function plainReference(schema: MarkedSchema): MarkedSchema {
  const [only, other] = Array.isArray(schema.allOf) ? schema.allOf : [];
  return isObject(only) && only.$ref && !other ? { ...without(schema, "allOf"), ...only } : schema;
}

/** What OpenAI's Python SDK and its Agents SDK make of a schema for strict mode. */
export function strictForOpenAi(root: MarkedSchema): MarkedSchema {
  const visit = (schema: MarkedSchema, open: readonly MarkedSchema[]): MarkedSchema => {
    const target = Object.keys(schema).length > 1 ? referent(schema, root) : undefined;
    // The API takes no keyword beside a reference, so the definition is copied in.
    if (target && !open.includes(target))
      return visit(without({ ...schema, ...target, ...schema }, "$ref"), [...open, target]);
    const inner = /^(\$defs|definitions|properties|items|anyOf|oneOf|allOf)$/;
    const strict = mapInner(oneOfAsAnyOf(schema), (each) => visit(each, open), inner);
    if (strict.type === "object") strict.additionalProperties ??= false;
    if (strict.properties) strict.required = keysOf(strict.properties);
    return strict.default === null ? without(strict, "default") : strict;
  };
  return visit(root, []);
}

export function someSchema(root: MarkedSchema, test: (schema: MarkedSchema) => boolean): boolean {
  let found = false;
  mapAll(root, (schema) => {
    found ||= test(schema);
    return schema;
  });
  return found;
}

/** Whether an object takes keys that it does not name. */
export function isOpen({ additionalProperties }: MarkedSchema): boolean {
  return Boolean(additionalProperties);
}
