import { isObject, type Json } from "../../../base/json";
import { type Draft, described, follow, leftOut, membersOf, type Reading, refinement, unknowable } from "../reading";
import { type Term, wordOf } from "../term";
import { isFieldCall } from "./descriptions";
import { CONSTRAINT_CLASSES, constraintKeyword } from "./vocabulary";

/** The keyword arguments of `Field`, or what says the same, or a model's configuration. */
export type Settings = Map<string, Term>;

const RESHAPING = /^(WithJsonSchema|SkipJsonSchema|PlainValidator|Discriminator)$/;
const INVISIBLE = /^((After|Before|Wrap)Validator|(Plain|Wrap)Serializer|Strict)$/;

export function keywordsOf(term: Term, reading: Reading): Settings {
  const { start, end } = term;
  return membersOf("entries" in term ? { start, end, kind: "map", entries: term.entries } : term, reading);
}

/** What a call of `Field`, or any other annotation in `Annotated`, says about a type. */
export function settingsOf(annotation: Term, reading: Reading): Settings {
  const term = follow(annotation, reading);
  const word = wordOf(term);
  const [first] = term.kind === "call" ? term.items : [];
  if (isFieldCall(term))
    return new Map([...(first ? new Map([["default", first]]) : []), ...keywordsOf(term, reading)]);
  if (word === "StringConstraints") return keywordsOf(term, reading);
  const constraint = CONSTRAINT_CLASSES.get(word);
  if (constraint && first) return new Map([[constraint, first]]);
  if (RESHAPING.test(word)) throw unknowable(term, reading, "Say it with a plain type and Field(…).");
  if (term.kind !== "text" && !INVISIBLE.test(word)) leftOut(term, reading);
  return new Map();
}

export function withSettings(schema: Draft, settings: Settings, reading: Reading): Draft {
  const notes = ["title", "examples"].map((key) => {
    const value = settings.get(key);
    return value && refinement(key, value, reading);
  });
  const description = described(settings.get("description") ?? settings.get("desc"), reading);
  const deprecated = settings.get("deprecated");
  const current = !deprecated || (deprecated.kind === "scalar" && !deprecated.value);
  const extra = settings.get("json_schema_extra");
  const { extras } = extra ? refinement("extras", extra, reading) : {};
  return Object.assign(
    {},
    constrained(schema, settings, reading),
    ...notes,
    description,
    current || { deprecated: true },
    isObject(extras) && extras,
  );
}

function constrained(schema: Draft, settings: Settings, reading: Reading): Draft {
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
      return { ...schema, anyOf: [constrained(first, settings, reading), ...rest] };
  }
  const keywords = [...settings].map(([setting, value]) => {
    const keyword = constraintKeyword(setting, schema.type);
    return keyword && !(value.kind === "scalar" && value.value === null) && refinement(keyword, value, reading);
  });
  return Object.assign({}, schema, ...keywords);
}

export function isNull(schema: Json | undefined): boolean {
  return isObject(schema) && schema.type === "null";
}
