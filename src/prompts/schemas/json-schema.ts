import type { Json } from "../../base/json";
import { LIMITS } from "../../base/limits";
import {
  constant,
  type Draft,
  described,
  follow,
  itemsOf,
  membersOf,
  type Reading,
  refinement,
  refusal,
  tooDeep,
} from "./reading";
import { fieldSpot, innerSpot, type Note, optionSpot, type Spot } from "./spot";
import { entriesOf, entryOf, type Term, textOf } from "./term";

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

export function isJsonSchema(term: Term | undefined): boolean {
  if (term?.kind !== "map") return false;
  if (textOf(entryOf(term, "$schema"))?.includes("json-schema.org")) return true;
  const type = textOf(entryOf(term, "type"))?.toLowerCase();
  if (type === "array") return isJsonSchema(entryOf(term, "items"));
  const properties = entryOf(term, "properties");
  if (type === "object") return properties !== undefined && properties.kind !== "list";
  const fields = entriesOf(properties);
  return (
    type === undefined && fields.length > 0 && fields.every(({ value }) => entryOf(value, "type", "$ref", "anyOf"))
  );
}

/** Is told of a name that may stand for a part of a schema, with how to go on there. */
export type Refer = (reference: Term, visit: (part: Term, spot: Spot) => void) => void;

/** Other keywords than those above, such as `default`, hold data, in which a description is none. */
export function noteJsonSchema(root: Term, at: Spot, note: Note, refer: Refer): void {
  const fields = (term: Term, spot: Spot): void => {
    if (term.kind !== "map") refer(term, fields);
    else for (const { key, value } of term.entries) (key === undefined ? fields : schema)(value, fieldSpot(spot, key));
  };
  const schema = (term: Term, spot: Spot): void => {
    if (term.kind !== "map") refer(term, schema);
    for (const { key, value } of term.kind === "map" ? term.entries : []) {
      const word = INNER.get(key ?? "");
      if (key === undefined) schema(value, spot);
      else if (key === "description") note(value, spot);
      else if (BY_FIELD.test(key)) fields(value, spot);
      else if (DEFINITIONS.test(key)) fields(value, { path: [] });
      else if (value.kind === "list") listed(key, value.items, spot);
      else if (word) schema(value, innerSpot(spot, word));
    }
  };
  const listed = (key: string, items: readonly Term[], spot: Spot): void => {
    for (const [index, item] of items.entries()) {
      if (OPTIONS.test(key)) schema(item, optionSpot(spot, tagOf(item), index));
      if (POSITIONS.test(key)) schema(item, fieldSpot(spot, String(index)));
    }
  };
  schema(root, at);
}

function tagOf(option: Term): string | undefined {
  const fields = entriesOf(entryOf(option, "properties"));
  return fields.map(({ value }) => textOf(entryOf(value, "const"))).find(Boolean);
}

export function readJsonSchema(term: Term, reading: Reading, depth = 0): Draft {
  if (depth > LIMITS.nesting) throw tooDeep(term, reading);
  const inner = (item: Term): Json => {
    const { kind } = follow(item, reading);
    if (kind === "list") return itemsOf(item, reading).map(inner);
    return kind === "map" ? readJsonSchema(item, reading, depth + 1) : constant(item, reading);
  };
  const keyword = ([key, value]: [string, Term]): Draft => {
    if (key === "description") return described(value, reading);
    if (REFINEMENTS.test(key)) return refinement(key, value, reading);
    if (INNER.has(key) || OPTIONS.test(key) || POSITIONS.test(key)) return { [key]: inner(value) };
    if (BY_FIELD.test(key) || DEFINITIONS.test(key)) {
      return { [key]: Object.fromEntries([...membersOf(value, reading)].map(([name, item]) => [name, inner(item)])) };
    }
    const json = constant(value, reading);
    if (key !== "$ref" || String(json).startsWith("#")) return { [key]: json };
    throw refusal(value, reading, `A model cannot follow the reference to ${json}. Copy that schema into "$defs".`);
  };
  return Object.assign({}, ...[...membersOf(term, reading)].map(keyword));
}
