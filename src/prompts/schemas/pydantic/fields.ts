import { isObject } from "../../../base/json";
import { type Draft, follow, refinement, unknowable } from "../reading";
import { type Field, type Term, textOf, wordOf } from "../term";
import { isFieldCall } from "./descriptions";
import { isNull, type Settings, settingsOf } from "./settings";
import { readType, type Typing, unwrap } from "./types";
import { titleOf } from "./vocabulary";

interface Conventions {
  alias?: (name: string) => string;
  /** A text in `Annotated` is a description. */
  bareTexts?: boolean;
}

/** The object that a model's fields, or a function's parameters, make. */
export function readFields(fields: readonly Field[], typing: Typing, conventions: Conventions): Draft {
  const properties: [string, Draft][] = [];
  const required: string[] = [];
  for (const field of fields) {
    const { type, annotations } = unwrap(field.type ?? untyped(field), typing);
    const settings = fieldSettings(field, annotations, typing, conventions);
    const key = aliasOf(settings, typing) ?? conventions.alias?.(field.name) ?? field.name;
    const schema = readType(type, typing, settings);
    const fallback = settings.get("default");
    const optional = fallback !== undefined && wordOf(fallback) !== "...";
    const title: Draft = isReference(schema) ? {} : { title: titleOf(key) };
    properties.push([key, { ...title, ...schema, ...(optional && refinement("default", fallback, typing)) }]);
    if (!optional && !settings.has("default_factory")) required.push(key);
  }
  return { type: "object", properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
}

/** DSPy takes a field with no type for a text. */
function untyped({ value }: Field): Term {
  return { start: 0, end: 0, kind: "name", name: /putField$/.test(wordOf(value)) ? "str" : "Any" };
}

function fieldSettings(
  { value }: Field,
  annotations: readonly Term[],
  typing: Typing,
  { bareTexts }: Conventions,
): Settings {
  const annotated = annotations.map((annotation) =>
    bareTexts && annotation.kind === "text" ? new Map([["description", annotation]]) : settingsOf(annotation, typing),
  );
  const own = value && (isFieldCall(follow(value, typing)) ? settingsOf(value, typing) : new Map([["default", value]]));
  return new Map([...annotated, own ?? []].flatMap((settings) => [...settings]));
}

function aliasOf(settings: Settings, typing: Typing): string | undefined {
  const given = settings.get("validation_alias") ?? settings.get("alias");
  if (!given) return undefined;
  const alias = follow(given, typing);
  const key = textOf(alias.kind === "call" && wordOf(alias) === "AliasChoices" ? alias.items[0] : alias);
  if (key === undefined) throw unknowable(given, typing, "Write the alias out as a string.");
  return key;
}

/** Pydantic gives no title to a field whose class has one, be the field optional or not. */
function isReference({ $ref, anyOf }: Draft): boolean {
  if (!Array.isArray(anyOf)) return $ref !== undefined;
  return anyOf.length === 2 && isObject(anyOf[0]) && anyOf[0].$ref !== undefined && isNull(anyOf[1]);
}
