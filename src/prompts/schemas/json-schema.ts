import type { Json } from "../../base/json";
import { LIMITS } from "../../base/limits";
import {
  type DescriptionVisitor,
  fieldLocation,
  innerLocation,
  optionLocation,
  type SchemaLocation,
} from "./descriptions/location";
import {
  codeOf,
  constant,
  descriptionKeyword,
  follow,
  itemsOf,
  type MarkedSchema,
  membersOf,
  optionalKeyword,
  problemAt,
  type SchemaContext,
  tooDeep,
} from "./reading";
import { entriesOf, entryOf, type SchemaExpr, textOf } from "./syntax/tree";

/** Keywords that hold schemas, each with the word that names a schema there. */
const INNER = new Map([
  ["items", "item"],
  ["additionalProperties", "value"],
  ...["contains", "propertyNames", "not", "if", "then", "else"].map((word): [string, string] => [word, word]),
]);
const BY_FIELD = /^(properties|patternProperties|dependentSchemas)$/;
const DEFINITIONS = /^(\$defs|definitions)$/;
const OPTIONS = /^(anyOf|oneOf|allOf)$/;
const REFINEMENTS = /^(title|default|examples|format|pattern|multipleOf|(min|max|exclusiveM)\w+)$/;
const POSITIONS = /^(prefixItems|items)$/;

export function isJsonSchema(expr: SchemaExpr | undefined): boolean {
  if (expr?.kind !== "map") return false;
  if (textOf(entryOf(expr, "$schema"))?.includes("json-schema.org")) return true;
  const type = textOf(entryOf(expr, "type"))?.toLowerCase();
  if (type === "array") return isJsonSchema(entryOf(expr, "items"));
  const properties = entryOf(expr, "properties");
  if (type === "object") return properties !== undefined && properties.kind !== "list";
  const fields = entriesOf(properties);
  return (
    type === undefined && fields.length > 0 && fields.every(({ value }) => entryOf(value, "type", "$ref", "anyOf"))
  );
}

/** Called for a reference that may resolve to a part of a schema. `visit` continues the walk in that part. */
export type ReferenceVisitor = (
  reference: SchemaExpr,
  visit: (part: SchemaExpr, location: SchemaLocation) => void,
) => void;

/**
 * Visits a JSON Schema's descriptions. Other keywords than those above, such as `default`, hold data and are skipped.
 */
export function visitJsonSchema(
  root: SchemaExpr,
  at: SchemaLocation,
  onDescription: DescriptionVisitor,
  onReference: ReferenceVisitor,
): void {
  const fields = (expr: SchemaExpr, location: SchemaLocation): void => {
    if (expr.kind !== "map") onReference(expr, fields);
    else
      for (const { key, value } of expr.entries)
        (key === undefined ? fields : schema)(value, fieldLocation(location, key));
  };
  const schema = (expr: SchemaExpr, location: SchemaLocation): void => {
    if (expr.kind !== "map") onReference(expr, schema);
    for (const { key, value } of expr.kind === "map" ? expr.entries : []) {
      const word = INNER.get(key ?? "");
      if (key === undefined) schema(value, location);
      else if (key === "description") onDescription(value, location);
      else if (BY_FIELD.test(key)) fields(value, location);
      else if (DEFINITIONS.test(key)) fields(value, { path: [] });
      else if (value.kind === "list") listed(key, value.items, location);
      else if (word) schema(value, innerLocation(location, word));
    }
  };
  const listed = (key: string, items: readonly SchemaExpr[], location: SchemaLocation): void => {
    for (const [index, item] of items.entries()) {
      if (OPTIONS.test(key)) schema(item, optionLocation(location, tagOf(item), index));
      if (POSITIONS.test(key)) schema(item, fieldLocation(location, String(index)));
    }
  };
  schema(root, at);
}

function tagOf(option: SchemaExpr): string | undefined {
  const fields = entriesOf(entryOf(option, "properties"));
  return fields.map(({ value }) => textOf(entryOf(value, "const"))).find(Boolean);
}

export function readJsonSchema(expr: SchemaExpr, context: SchemaContext, depth = 0): MarkedSchema {
  if (depth > LIMITS.nesting) throw tooDeep(expr, context);
  const inner = (item: SchemaExpr): Json => {
    const { kind } = follow(item, context);
    if (kind === "list") return itemsOf(item, context).map(inner);
    return kind === "map" ? readJsonSchema(item, context, depth + 1) : constant(item, context);
  };
  const keyword = ([key, value]: [string, SchemaExpr]): MarkedSchema => {
    if (key === "description") return descriptionKeyword(value, context);
    if (REFINEMENTS.test(key)) return optionalKeyword(key, value, context);
    if (INNER.has(key) || OPTIONS.test(key) || POSITIONS.test(key)) return { [key]: inner(value) };
    if (BY_FIELD.test(key) || DEFINITIONS.test(key)) {
      return { [key]: Object.fromEntries([...membersOf(value, context)].map(([name, item]) => [name, inner(item)])) };
    }
    // Google's SDKs have an enum of types.
    const named = key === "type" ? /\bType\.([A-Z]+)`$/.exec(codeOf(value, context))?.[1] : undefined;
    const json = named?.toLowerCase() ?? constant(value, context);
    if (key !== "$ref" || String(json).startsWith("#")) return { [key]: json };
    throw problemAt(value, context, `A model cannot follow the reference to ${json}. Copy that schema into "$defs".`);
  };
  return Object.assign({}, ...[...membersOf(expr, context)].map(keyword));
}
