import * as z3 from "zod/v3";
import type { Json, JsonObject } from "../../../base/json";
import { numberKeywords, stringKeywords } from "./checks-version3";
import { optionalFieldError } from "./strict-mode";

/** Zod 3 writes no JSON Schema itself. SDKs use zod-to-json-schema or a fork of it, with these differences. */
export type Zod3Options =
  /** A schema that is used twice is written twice, or the second time as a pointer to the first. */
  | { reused: "inline" | "pointer" }
  /**
   * OpenAI's fork moves a reused schema to `definitions`, requires every field, and marks a plain type as `nullable`.
   */
  | { reused: "definition"; name: string };

type Schema = z3.ZodTypeAny;
/** Writes a subschema, which is at `keys` within the current schema. */
type Inner = (part: Schema, ...keys: string[]) => JsonObject;

export function writeVersion3(root: Schema, options: Zod3Options): JsonObject {
  const name = options.reused === "definition" ? options.name : undefined;
  const firstPaths = new Map<Schema, string[]>();
  const open = new Set<Schema>();
  const shared = new Map<string, Schema>();
  const write = (schema: Schema, path: string[], anew = false): JsonObject => {
    const first = anew ? undefined : firstPaths.get(schema);
    if (first && name !== undefined) {
      shared.set(first.join("_"), schema);
      return { $ref: `#/definitions/${first.join("_")}` };
    }
    if (first && options.reused === "pointer") return { $ref: ["#", ...first].join("/") };
    if (open.has(schema) && !anew) return {};
    firstPaths.set(schema, path);
    open.add(schema);
    const inner: Inner = (part, ...keys) => write(part, [...path, ...keys], anew && keys.length === 0);
    const json = form(schema, inner, { openai: name !== undefined, isField: path.at(-2) === "properties" });
    open.delete(schema);
    return schema.description ? { ...json, description: schema.description } : json;
  };
  const json = write(root, name === undefined ? [] : [name]);
  const definitions: JsonObject = {};
  // Writing one definition may add others to the map.
  for (const [key, schema] of shared) if (key !== name) definitions[key] = write(schema, [key], true);
  const extracted = name !== undefined && shared.size > 0 && { definitions: { ...definitions, [name]: json } };
  return { ...json, ...extracted, $schema: "http://json-schema.org/draft-07/schema#" };
}

function form(schema: Schema, inner: Inner, at: { openai: boolean; isField: boolean }): JsonObject {
  if (schema instanceof z3.ZodString) return { type: "string", ...stringKeywords(schema._def.checks) };
  if (schema instanceof z3.ZodNumber) return { type: "number", ...numberKeywords(schema._def.checks) };
  if (schema instanceof z3.ZodBoolean || schema instanceof z3.ZodNull) return { type: plainType(schema) ?? null };
  if (schema instanceof z3.ZodDate) return { type: "string", format: "date-time" };
  if (schema instanceof z3.ZodAny || schema instanceof z3.ZodUnknown) return {};
  if (schema instanceof z3.ZodLiteral) return { type: typeof schema.value, const: schema.value };
  if (schema instanceof z3.ZodEnum) return { type: "string", enum: schema.options };
  if (schema instanceof z3.ZodNativeEnum) return choice(Object.values(schema.enum));
  if (schema instanceof z3.ZodObject) return object(schema, inner, at.openai);
  if (schema instanceof z3.ZodArray) return array(schema, inner);
  if (schema instanceof z3.ZodRecord) return record(schema, inner);
  if (schema instanceof z3.ZodUnion || schema instanceof z3.ZodDiscriminatedUnion) return union(schema.options, inner);
  if (schema instanceof z3.ZodIntersection) {
    const sides = [schema._def.left, schema._def.right].map((side, at) => inner(side, "allOf", `${at}`));
    return {
      allOf: sides.map(({ additionalProperties: more, ...side }) =>
        more ? { ...side, additionalProperties: more } : side,
      ),
    };
  }
  if (schema instanceof z3.ZodTuple && !schema._def.rest) {
    const items = schema.items.map((item: Schema, at: number) => inner(item, "items", `${at}`));
    return { type: "array", minItems: items.length, maxItems: items.length, items };
  }
  if (schema instanceof z3.ZodOptional)
    return at.isField ? inner(schema.unwrap()) : { anyOf: [{ not: {} }, inner(schema.unwrap(), "anyOf", "1")] };
  if (schema instanceof z3.ZodNullable) {
    const type = plainType(schema.unwrap());
    if (type) return at.openai ? { type, nullable: true } : { type: [type, "null"] };
    return { anyOf: [inner(schema.unwrap(), "anyOf", "0"), { type: "null" }] };
  }
  if (schema instanceof z3.ZodDefault) return { ...inner(schema.removeDefault()), default: schema._def.defaultValue() };
  if (schema instanceof z3.ZodCatch || schema instanceof z3.ZodReadonly) return inner(schema._def.innerType);
  if (schema instanceof z3.ZodEffects) return inner(schema.innerType());
  if (schema instanceof z3.ZodLazy) return inner(schema.schema);
  throw new Error(`Burnish does not know what is sent for zod 3's ${schema._def.typeName}`);
}

/** The type of a schema that says nothing else. */
function plainType(schema: Schema): string | undefined {
  const type = /^Zod(String|Number|Boolean|Null)$/.exec(schema._def.typeName)?.[1];
  return schema._def.checks?.length ? undefined : type?.toLowerCase();
}

function choice(values: Json[]): JsonObject {
  return {
    type: oneOrAll(values.map((value) => (value === null ? "null" : typeof value))),
    enum: [...new Set(values)],
  };
}

function oneOrAll(types: readonly string[]): Json {
  const [first = null, ...others] = new Set(types);
  return others.length > 0 ? [first, ...others] : first;
}

function object(schema: z3.AnyZodObject, inner: Inner, requiresAll: boolean): JsonObject {
  const fields = Object.entries<Schema>(schema.shape);
  const properties = Object.fromEntries(fields.map(([key, field]) => [key, inner(field, "properties", key)]));
  const required = fields.flatMap(([key, field]) => {
    if (requiresAll && field.isOptional() && !field.isNullable() && !(field instanceof z3.ZodDefault))
      throw optionalFieldError(key);
    return requiresAll || !field.isOptional() ? key : [];
  });
  const { catchall, unknownKeys } = schema._def;
  return {
    ...{ type: "object", properties, ...(required.length > 0 && { required }) },
    additionalProperties:
      catchall instanceof z3.ZodNever ? unknownKeys === "passthrough" : inner(catchall, "additionalProperties"),
  };
}

function array({ _def, element }: z3.ZodArray<Schema>, inner: Inner): JsonObject {
  const [least, most] = [_def.exactLength ?? _def.minLength, _def.exactLength ?? _def.maxLength];
  return {
    type: "array",
    ...(!(element instanceof z3.ZodAny) && { items: inner(element, "items") }),
    ...(least && { minItems: least.value }),
    ...(most && { maxItems: most.value }),
  };
}

function record({ keySchema, valueSchema }: z3.ZodRecord<z3.KeySchema>, inner: Inner): JsonObject {
  const names: JsonObject =
    keySchema instanceof z3.ZodEnum
      ? { enum: keySchema.options }
      : stringKeywords(keySchema instanceof z3.ZodString ? keySchema._def.checks : []);
  const additionalProperties = inner(valueSchema, "additionalProperties");
  return { type: "object", additionalProperties, ...(Object.keys(names).length > 0 && { propertyNames: names }) };
}

function union(options: readonly Schema[], inner: Inner): JsonObject {
  const types = options.flatMap((option) => plainType(option) ?? []);
  if (types.length === options.length) return { type: oneOrAll(types) };
  const literals = options.flatMap((option) => (option instanceof z3.ZodLiteral && !option.description ? option : []));
  if (literals.length === options.length) return choice(literals.map(({ value }) => value));
  const enums = options.flatMap((option) => (option instanceof z3.ZodEnum ? option : []));
  if (enums.length === options.length) return choice(enums.flatMap((each) => each.options));
  return { anyOf: options.map((option, at) => inner(option, "anyOf", `${at}`)) };
}
