import { isObject, type Json } from "../../../base/json";
import {
  descriptionKeyword,
  follow,
  type MarkedSchema,
  membersOf,
  noticeOmitted,
  notStaticProblem,
  optionalKeyword,
  type SchemaContext,
} from "../reading";
import { lastNameOf, type SchemaExpr } from "../syntax/tree";
import { CONSTRAINT_CLASSES, constraintKeyword } from "./builtin-types";
import { isFieldCall } from "./descriptions";

/** The keyword arguments of `Field` or of an equivalent, or a model's configuration. */
export type FieldSettings = Map<string, SchemaExpr>;

const RESHAPING = /^(WithJsonSchema|SkipJsonSchema|PlainValidator|Discriminator)$/;
const INVISIBLE = /^((After|Before|Wrap)Validator|(Plain|Wrap)Serializer|Strict)$/;

export function keywordsOf(expr: SchemaExpr, context: SchemaContext): FieldSettings {
  const { start, end } = expr;
  return membersOf("entries" in expr ? { start, end, kind: "map", entries: expr.entries } : expr, context);
}

/** What a call of `Field`, or any other annotation in `Annotated`, says about a type. */
export function settingsOf(annotation: SchemaExpr, context: SchemaContext): FieldSettings {
  const expr = follow(annotation, context);
  const word = lastNameOf(expr);
  const [first] = expr.kind === "call" ? expr.items : [];
  if (isFieldCall(expr))
    return new Map([...(first ? new Map([["default", first]]) : []), ...keywordsOf(expr, context)]);
  if (word === "StringConstraints") return keywordsOf(expr, context);
  const constraint = CONSTRAINT_CLASSES.get(word);
  if (constraint && first) return new Map([[constraint, first]]);
  if (RESHAPING.test(word)) throw notStaticProblem(expr, context, "Say it with a plain type and Field(…).");
  if (expr.kind !== "text" && !INVISIBLE.test(word)) noticeOmitted(expr, context);
  return new Map();
}

export function withSettings(schema: MarkedSchema, settings: FieldSettings, context: SchemaContext): MarkedSchema {
  const notes = ["title", "examples"].map((key) => {
    const value = settings.get(key);
    return value && optionalKeyword(key, value, context);
  });
  const description = descriptionKeyword(settings.get("description") ?? settings.get("desc"), context);
  const deprecated = settings.get("deprecated");
  const current = !deprecated || (deprecated.kind === "scalar" && !deprecated.value);
  const extra = settings.get("json_schema_extra");
  const { extras } = extra ? optionalKeyword("extras", extra, context) : {};
  return Object.assign(
    {},
    constrained(schema, settings, context),
    ...notes,
    description,
    current || { deprecated: true },
    isObject(extras) && extras,
  );
}

function constrained(schema: MarkedSchema, settings: FieldSettings, context: SchemaContext): MarkedSchema {
  const { anyOf } = schema;
  if (Array.isArray(anyOf)) {
    // The constraints of an optional type are those of its value, and a decimal's those of its number.
    const [first, ...rest] = anyOf;
    const others = rest.filter((option) => !isNull(option));
    const isDecimal =
      isObject(first) &&
      first.type === "number" &&
      others.length === 1 &&
      isObject(others[0]) &&
      others[0].type === "string";
    if (isObject(first) && (others.length === 0 || isDecimal))
      return { ...schema, anyOf: [constrained(first, settings, context), ...rest] };
  }
  const keywords = [...settings].map(([setting, value]) => {
    const keyword = constraintKeyword(setting, schema.type);
    return keyword && !(value.kind === "scalar" && value.value === null) && optionalKeyword(keyword, value, context);
  });
  return Object.assign({}, schema, ...keywords);
}

export function isNull(schema: Json | undefined): boolean {
  return isObject(schema) && schema.type === "null";
}
