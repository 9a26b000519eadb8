import { isDeepStrictEqual } from "node:util";
import { isObject, type Json, type JsonObject } from "../../../base/json";
import { LIMITS } from "../../../base/limits";
import { constant, follow, type MarkedSchema, notStaticProblem, type SchemaContext, tooDeep } from "../reading";
import { lastNameOf, type SchemaExpr, textOf } from "../syntax/tree";
import { PLAIN_TYPES } from "./builtin-types";
import type { PythonClass } from "./descriptions";
import { forwardReference } from "./forward-references";
import { type FieldSettings, isNull, keywordsOf, settingsOf, withSettings } from "./settings";

/** How a library's reading of annotations differs from Pydantic's. */
export interface AnnotationStyle {
  /** A text in a parameter's `Annotated` is its description. */
  bareTexts?: boolean;
  /** In a `TypedDict`, `Annotated` holds a type, a default and a description. */
  byPosition?: boolean;
  /** The `metadata` of a dataclass's fields is not read. */
  plainFields?: boolean;
}

export interface TypeContext extends SchemaContext {
  /** A reference to a class, whose schema goes into `$defs`. */
  refer(expr: PythonClass): MarkedSchema;
  /** The literal values that a class allows in a field, by which a discriminated union recognizes the class. */
  tags(expr: PythonClass, field: string): Json[];
  /** The class that `Self` means. */
  self?: PythonClass;
  style: AnnotationStyle;
}

const DEFINE_HERE = "Define it in this file as a Pydantic model or an enum, or use a built-in type.";

/** Strips aliases, quotes and `Annotated` from a type, and returns the annotations that `Annotated` held. */
export function unwrap(
  reference: SchemaExpr,
  context: SchemaContext,
  depth = 0,
): { type: SchemaExpr; annotations: SchemaExpr[] } {
  if (depth > LIMITS.nesting) throw tooDeep(reference, context);
  const type = follow(reference, context);
  if (type.kind === "text") return unwrap(forwardReference(type), context, depth + 1);
  const [first, ...outer] =
    type.kind === "index" && /^(Annotated|(Not)?Required|ReadOnly)$/.test(lastNameOf(type)) ? type.items : [];
  if (!first) return { type, annotations: [] };
  const inner = unwrap(first, context, depth + 1);
  return { type: inner.type, annotations: [...inner.annotations, ...outer] };
}

/** `own` are the field's own settings, which override those in `Annotated`. */
export function readType(
  reference: SchemaExpr,
  typeContext: TypeContext,
  own: FieldSettings = new Map(),
  depth = 0,
): MarkedSchema {
  if (depth > LIMITS.nesting) throw tooDeep(reference, typeContext);
  const { type, annotations } = unwrap(reference, typeContext);
  const settings = new Map([...annotations.flatMap((annotation) => [...settingsOf(annotation, typeContext)]), ...own]);
  const inner = (item: SchemaExpr | undefined): MarkedSchema =>
    item ? readType(item, typeContext, new Map(), depth + 1) : {};
  const options = optionsOf(type, typeContext, depth);
  const tag = settings.get("discriminator");
  const schema =
    options.length > 1
      ? union(options.map(inner), tag && discriminator(tag, options, typeContext))
      : single(type, typeContext, inner);
  return withSettings(schema, settings, typeContext);
}

function optionsOf(type: SchemaExpr, typeContext: TypeContext, depth: number): SchemaExpr[] {
  if (depth > LIMITS.nesting) throw tooDeep(type, typeContext);
  const word = lastNameOf(type);
  if (type.kind !== "union" && (type.kind !== "index" || !/^(Union|Optional)$/.test(word))) return [type];
  const options = type.items.flatMap((item) => {
    const inner = unwrap(item, typeContext);
    return inner.annotations.length > 0 ? [item] : optionsOf(inner.type, typeContext, depth + 1);
  });
  return word === "Optional"
    ? [...options, { start: type.start, end: type.end, kind: "scalar", value: null }]
    : options;
}

function union(schemas: readonly MarkedSchema[], tagged: JsonObject | undefined): MarkedSchema {
  const flat = schemas.flatMap((schema): Json[] =>
    Array.isArray(schema.anyOf) && Object.keys(schema).length === 1 ? schema.anyOf : [schema],
  );
  const values = flat.filter(
    (schema, at) => !isNull(schema) && flat.findIndex((other) => isDeepStrictEqual(other, schema)) === at,
  );
  const options = [
    ...(tagged ? [{ oneOf: values, discriminator: tagged }] : values),
    ...flat.filter(isNull).slice(0, 1),
  ];
  return options.length === 1 && isObject(options[0]) ? options[0] : { anyOf: options };
}

function discriminator(tag: SchemaExpr, options: readonly SchemaExpr[], typeContext: TypeContext): JsonObject {
  const field = textOf(follow(tag, typeContext));
  if (field === undefined)
    throw notStaticProblem(tag, typeContext, "Give the name of the field that tells the models apart.");
  const mapping = options.flatMap((option) => {
    const { type } = unwrap(option, typeContext);
    return type.kind === "class"
      ? typeContext.tags(type, field).map((value) => [String(value), typeContext.refer(type).$ref])
      : [];
  });
  return { mapping: Object.fromEntries(mapping), propertyName: field };
}

function single(
  type: SchemaExpr,
  typeContext: TypeContext,
  inner: (item: SchemaExpr | undefined) => MarkedSchema,
): MarkedSchema {
  if (type.kind === "class") return typeContext.refer(type);
  if (type.kind === "scalar" && type.value === null) return { type: "null" };
  const word = lastNameOf(type);
  if (word === "Self" && typeContext.self) return typeContext.refer(typeContext.self);
  const items = type.kind === "index" || type.kind === "call" ? type.items : [];
  const [first, second] = items;
  const plain = PLAIN_TYPES.get(word);
  if (type.kind === "call") {
    const schema = word === "conlist" ? { type: "array", items: inner(first) } : word.startsWith("con") && plain;
    if (!schema) throw notStaticProblem(type, typeContext, DEFINE_HERE);
    return withSettings(schema, keywordsOf(type, typeContext), typeContext);
  }
  if (plain) return plain;
  if (word === "Union" && first) return inner(first);
  if (word === "Literal") {
    const values = literalValues(type, typeContext);
    return values.length === 1
      ? { const: values[0] ?? null, ...sharedType(values) }
      : { enum: values, ...sharedType(values) };
  }
  if (/^([lL]ist|Sequence)$/.test(word)) return { type: "array", items: inner(first) };
  if (/^(frozen)?set$/i.test(word)) return { type: "array", items: inner(first), uniqueItems: true };
  if (/^[tT]uple$/.test(word)) {
    if (!first || lastNameOf(second) === "...") return { type: "array", items: inner(first) };
    return { type: "array", prefixItems: items.map(inner), minItems: items.length, maxItems: items.length };
  }
  if (/^([dD]ict|Mapping)$/.test(word)) return dictionary(inner(first), inner(second));
  throw notStaticProblem(type, typeContext, DEFINE_HERE);
}

function dictionary({ type, pattern, ...keys }: MarkedSchema, values: MarkedSchema): MarkedSchema {
  const value = Object.keys(values).length > 0 ? values : true;
  const named = keys.$ref !== undefined || (type === "string" && Object.keys(keys).length > 0);
  const content: MarkedSchema =
    typeof pattern === "string" ? { patternProperties: { [pattern]: values } } : { additionalProperties: value };
  return { type: "object", ...content, ...(named && { propertyNames: keys }) };
}

export function literalValues(type: SchemaExpr, context: SchemaContext): Json[] {
  return (type.kind === "index" ? type.items : []).flatMap((item) => {
    const nested = follow(item, context);
    const values =
      nested.kind === "index" && nested !== type && lastNameOf(nested) === "Literal" ? nested.items : [item];
    return values.flatMap((value) => constant(value, context));
  });
}

/** The `type` of some values, if they all have the same. */
export function sharedType(values: readonly Json[]): JsonObject {
  const [type, other] = new Set(
    values.map((value) => (value === null ? "null" : Number.isInteger(value) ? "integer" : typeof value)),
  );
  return type && !other ? { type } : {};
}
