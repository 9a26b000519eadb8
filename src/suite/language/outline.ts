import * as z from "zod";
import type { KeyPath } from "../../base/yaml/value";
import { CHECK_KINDS } from "../../checks/table";
import { suiteSchema } from "../schema";

/** A key or a value that the schema knows. */
export interface SuiteTerm {
  name: string;
  description: string | undefined;
}

export interface SuiteKey extends SuiteTerm {
  fallback: unknown;
  /** Whether its value can only be a list or a map. */
  nested: boolean;
}

type Schema = z.core.$ZodType;

/** The schemas directly inside a schema: a union's options, a pipe's ends, or what a wrapper wraps. */
function inside(schema: Schema): readonly Schema[] {
  if (schema instanceof z.ZodUnion) return schema.options;
  if (schema instanceof z.ZodPipe) return [schema.in, schema.out];
  if (schema instanceof z.ZodLazy) return [schema.unwrap()];
  return "innerType" in schema._zod.def && schema._zod.def.innerType instanceof z.ZodType
    ? [schema._zod.def.innerType]
    : [];
}

/** A schema and, recursively, all the schemas that it wraps, outermost first. */
function layers(schema: Schema): Schema[] {
  return [schema, ...inside(schema).flatMap(layers)];
}

function childOf(schema: Schema, step: PropertyKey): Schema | undefined {
  if (typeof step === "number") return schema instanceof z.ZodArray ? schema.element : undefined;
  if (schema instanceof z.ZodRecord) return schema.valueType;
  return schema instanceof z.ZodObject && Object.hasOwn(schema.shape, step) ? schema.shape[String(step)] : undefined;
}

function schemasAt(path: KeyPath): Schema[] {
  return path.reduce<Schema[]>(
    (schemas, step) => [...new Set(schemas.flatMap((schema) => childOf(schema, step) ?? []).flatMap(layers))],
    layers(suiteSchema),
  );
}

/** The keys of the map at a key path. */
export function keysAt(path: KeyPath): SuiteKey[] {
  const names = schemasAt(path).flatMap((schema) => (schema instanceof z.ZodObject ? Object.keys(schema.shape) : []));
  return [...new Set(names)].map((name) => {
    const schemas = schemasAt([...path, name]);
    const forms = schemas.filter((schema) => inside(schema).length === 0 && !(schema instanceof z.ZodTransform));
    return {
      name,
      description: schemas.map((schema) => z.globalRegistry.get(schema)?.description).find(Boolean),
      fallback: schemas.find((schema) => schema instanceof z.ZodDefault)?.def.defaultValue,
      nested: forms.every((form) => [z.ZodArray, z.ZodObject, z.ZodRecord].some((kind) => form instanceof kind)),
    };
  });
}

/** The values to suggest at a key path. */
export function valuesAt(path: KeyPath): SuiteTerm[] {
  if (isCheckType(path)) return [...CHECK_KINDS].map(([name, { summary }]) => ({ name, description: summary }));
  const schemas = schemasAt(path);
  // Where any JSON is allowed, `true` and `false` are not worth suggesting.
  const yesOrNo = !schemas.some((schema) => schema instanceof z.ZodNull);
  const names = schemas.flatMap((schema): unknown[] => {
    if (schema instanceof z.ZodEnum) return schema.options;
    if (schema instanceof z.ZodLiteral) return [...schema.values];
    return schema instanceof z.ZodBoolean && yesOrNo ? [true, false] : [];
  });
  return [...new Set(names.map(String))].map((name) => ({ name, description: undefined }));
}

function isCheckType([section, index, key = "type", ...rest]: KeyPath): boolean {
  return section === "checks" && typeof index === "number" && key === "type" && rest.length === 0;
}
