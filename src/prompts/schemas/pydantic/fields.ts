import { isObject } from "../../../base/json";
import { follow, type MarkedSchema, notStaticProblem, optionalKeyword } from "../reading";
import { type DeclaredField, lastNameOf, type SchemaExpr, textOf } from "../syntax/tree";
import { titleOf } from "./builtin-types";
import { isFieldCall } from "./descriptions";
import { type FieldSettings, isNull, keywordsOf, settingsOf } from "./settings";
import { readType, type TypeContext, unwrap } from "./types";

export interface Conventions {
  alias?: (name: string) => string;
  /** A text in `Annotated` is a description. */
  bareTexts?: boolean;
  /** `Annotated[type, default, description]`, as LangChain reads a `TypedDict`. */
  byPosition?: boolean;
  /** The fields of a `TypedDict` that may be missing. */
  omissible?: ReadonlySet<string>;
}

/** The object schema for a model's fields, or for a function's parameters. */
export function readFields(
  fields: readonly DeclaredField[],
  typeContext: TypeContext,
  conventions: Conventions,
): MarkedSchema {
  const properties: [string, MarkedSchema][] = [];
  const required: string[] = [];
  for (const field of fields) {
    const { type, annotations } = unwrap(field.type ?? untyped(field), typeContext);
    const settings = fieldSettings(field, annotations, typeContext, conventions);
    const key = aliasOf(settings, typeContext) ?? conventions.alias?.(field.name) ?? field.name;
    const schema = readType(type, typeContext, settings);
    const fallback = settings.get("default");
    const optional = fallback !== undefined && lastNameOf(fallback) !== "...";
    const title: MarkedSchema = isReference(schema) ? {} : { title: titleOf(key) };
    properties.push([key, { ...title, ...schema, ...(optional && optionalKeyword("default", fallback, typeContext)) }]);
    if (!optional && !settings.has("default_factory") && !conventions.omissible?.has(field.name)) required.push(key);
  }
  return { type: "object", properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
}

/** The type of a field with no annotation: `str` in DSPy, and otherwise `Any`. */
function untyped({ value }: DeclaredField): SchemaExpr {
  return { start: 0, end: 0, kind: "name", name: /putField$/.test(lastNameOf(value)) ? "str" : "Any" };
}

function fieldSettings(
  { value }: DeclaredField,
  annotations: readonly SchemaExpr[],
  typeContext: TypeContext,
  { bareTexts, byPosition }: Conventions,
): FieldSettings {
  const annotated = annotations.map((annotation, position): FieldSettings => {
    if (byPosition) return new Map([[position === 0 ? "default" : "description", annotation]]);
    return bareTexts && annotation.kind === "text"
      ? new Map([["description", annotation]])
      : settingsOf(annotation, typeContext);
  });
  return new Map([...annotated, value ? valueSettings(value, typeContext) : []].flatMap((settings) => [...settings]));
}

function valueSettings(value: SchemaExpr, typeContext: TypeContext): FieldSettings {
  if (isFieldCall(follow(value, typeContext))) return settingsOf(value, typeContext);
  if (value.kind !== "call" || lastNameOf(value) !== "field") return new Map([["default", value]]);
  // Pydantic treats the `metadata` of a dataclass's field as arguments of its own `Field`.
  const own = keywordsOf(value, typeContext);
  const metadata = typeContext.style.plainFields ? undefined : own.get("metadata");
  return new Map([...own, ...(metadata ? keywordsOf(metadata, typeContext) : [])]);
}

function aliasOf(settings: FieldSettings, typeContext: TypeContext): string | undefined {
  const given = settings.get("validation_alias") ?? settings.get("alias");
  if (!given) return undefined;
  const alias = follow(given, typeContext);
  const key = textOf(alias.kind === "call" && lastNameOf(alias) === "AliasChoices" ? alias.items[0] : alias);
  if (key === undefined) throw notStaticProblem(given, typeContext, "Write the alias out as a string.");
  return key;
}

/** Whether a schema is a reference, optional or not. Pydantic gives such a field no title. */
function isReference({ $ref, anyOf }: MarkedSchema): boolean {
  if (!Array.isArray(anyOf)) return $ref !== undefined;
  return anyOf.length === 2 && isObject(anyOf[0]) && anyOf[0].$ref !== undefined && isNull(anyOf[1]);
}
