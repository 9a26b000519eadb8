import { isDeepStrictEqual } from "node:util";
import { isObject, type Json, type JsonObject } from "../../../base/json";
import { LIMITS } from "../../../base/limits";
import { constant, type Draft, follow, type Reading, tooDeep, unknowable } from "../reading";
import { type Term, textOf, wordOf } from "../term";
import type { Class } from "./descriptions";
import { forwardReference } from "./forward-references";
import { isNull, keywordsOf, type Settings, settingsOf, withSettings } from "./settings";
import { PLAIN_TYPES } from "./vocabulary";

/** Where a library reads annotations in another way than Pydantic does. */
export interface Style {
  /** A text in a parameter's `Annotated` is its description. */
  bareTexts?: boolean;
  /** In a `TypedDict`, `Annotated` holds a type, a default and a description. */
  byPosition?: boolean;
  /** The `metadata` of a dataclass's fields is not read. */
  plainFields?: boolean;
}

export interface Typing extends Reading {
  /** A reference to a class, whose schema goes into `$defs`. */
  refer(term: Class): Draft;
  /** The values that a class allows in a field, by which a union tells it from the others. */
  tags(term: Class, field: string): Json[];
  /** The class that `Self` means. */
  self?: Class;
  style: Style;
}

const DEFINE_HERE = "Define it in this file as a Pydantic model or an enum, or use a built-in type.";

/** A type without its aliases, its quotes and its `Annotated`, and the annotations that were around it. */
export function unwrap(reference: Term, reading: Reading, depth = 0): { type: Term; annotations: Term[] } {
  if (depth > LIMITS.nesting) throw tooDeep(reference, reading);
  const type = follow(reference, reading);
  if (type.kind === "text") return unwrap(forwardReference(type), reading, depth + 1);
  const [first, ...outer] =
    type.kind === "index" && /^(Annotated|(Not)?Required|ReadOnly)$/.test(wordOf(type)) ? type.items : [];
  if (!first) return { type, annotations: [] };
  const inner = unwrap(first, reading, depth + 1);
  return { type: inner.type, annotations: [...inner.annotations, ...outer] };
}

/** `settings` are a field's own, and overrule those in `Annotated`. */
export function readType(reference: Term, typing: Typing, own: Settings = new Map(), depth = 0): Draft {
  if (depth > LIMITS.nesting) throw tooDeep(reference, typing);
  const { type, annotations } = unwrap(reference, typing);
  const settings = new Map([...annotations.flatMap((annotation) => [...settingsOf(annotation, typing)]), ...own]);
  const inner = (item: Term | undefined): Draft => (item ? readType(item, typing, new Map(), depth + 1) : {});
  const options = optionsOf(type, typing, depth);
  const tag = settings.get("discriminator");
  const schema =
    options.length > 1
      ? union(options.map(inner), tag && discriminator(tag, options, typing))
      : single(type, typing, inner);
  return withSettings(schema, settings, typing);
}

function optionsOf(type: Term, typing: Typing, depth: number): Term[] {
  if (depth > LIMITS.nesting) throw tooDeep(type, typing);
  const word = wordOf(type);
  if (type.kind !== "union" && (type.kind !== "index" || !/^(Union|Optional)$/.test(word))) return [type];
  const options = type.items.flatMap((item) => {
    const inner = unwrap(item, typing);
    return inner.annotations.length > 0 ? [item] : optionsOf(inner.type, typing, depth + 1);
  });
  return word === "Optional"
    ? [...options, { start: type.start, end: type.end, kind: "scalar", value: null }]
    : options;
}

function union(schemas: readonly Draft[], tagged: JsonObject | undefined): Draft {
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

function discriminator(tag: Term, options: readonly Term[], typing: Typing): JsonObject {
  const field = textOf(follow(tag, typing));
  if (field === undefined) throw unknowable(tag, typing, "Give the name of the field that tells the models apart.");
  const mapping = options.flatMap((option) => {
    const { type } = unwrap(option, typing);
    return type.kind === "class"
      ? typing.tags(type, field).map((value) => [String(value), typing.refer(type).$ref])
      : [];
  });
  return { mapping: Object.fromEntries(mapping), propertyName: field };
}

function single(type: Term, typing: Typing, inner: (item: Term | undefined) => Draft): Draft {
  if (type.kind === "class") return typing.refer(type);
  if (type.kind === "scalar" && type.value === null) return { type: "null" };
  const word = wordOf(type);
  if (word === "Self" && typing.self) return typing.refer(typing.self);
  const items = type.kind === "index" || type.kind === "call" ? type.items : [];
  const [first, second] = items;
  const plain = PLAIN_TYPES.get(word);
  if (type.kind === "call") {
    const schema = word === "conlist" ? { type: "array", items: inner(first) } : word.startsWith("con") && plain;
    if (!schema) throw unknowable(type, typing, DEFINE_HERE);
    return withSettings(schema, keywordsOf(type, typing), typing);
  }
  if (plain) return plain;
  if (word === "Union" && first) return inner(first);
  if (word === "Literal") {
    const values = literalValues(type, typing);
    return values.length === 1
      ? { const: values[0] ?? null, ...sharedType(values) }
      : { enum: values, ...sharedType(values) };
  }
  if (/^([lL]ist|Sequence)$/.test(word)) return { type: "array", items: inner(first) };
  if (/^(frozen)?set$/i.test(word)) return { type: "array", items: inner(first), uniqueItems: true };
  if (/^[tT]uple$/.test(word)) {
    if (!first || wordOf(second) === "...") return { type: "array", items: inner(first) };
    return { type: "array", prefixItems: items.map(inner), minItems: items.length, maxItems: items.length };
  }
  if (/^([dD]ict|Mapping)$/.test(word)) return dictionary(inner(first), inner(second));
  throw unknowable(type, typing, DEFINE_HERE);
}

function dictionary({ type, pattern, ...keys }: Draft, values: Draft): Draft {
  const value = Object.keys(values).length > 0 ? values : true;
  const named = keys.$ref !== undefined || (type === "string" && Object.keys(keys).length > 0);
  const content: Draft =
    typeof pattern === "string" ? { patternProperties: { [pattern]: values } } : { additionalProperties: value };
  return { type: "object", ...content, ...(named && { propertyNames: keys }) };
}

export function literalValues(type: Term, reading: Reading): Json[] {
  return (type.kind === "index" ? type.items : []).flatMap((item) => {
    const nested = follow(item, reading);
    const values = nested.kind === "index" && nested !== type && wordOf(nested) === "Literal" ? nested.items : [item];
    return values.flatMap((value) => constant(value, reading));
  });
}

/** The `type` of some values, if they all have the same. */
export function sharedType(values: readonly Json[]): JsonObject {
  const [type, other] = new Set(
    values.map((value) => (value === null ? "null" : Number.isInteger(value) ? "integer" : typeof value)),
  );
  return type && !other ? { type } : {};
}
