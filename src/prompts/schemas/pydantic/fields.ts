import { isObject } from "../../../base/json";
import { type Draft, follow, refinement, unknowable } from "../reading";
import { type Field, type Term, textOf, wordOf } from "../term";
import { isFieldCall } from "./descriptions";
import { isNull, keywordsOf, type Settings, settingsOf } from "./settings";
import { readType, type Typing, unwrap } from "./types";
import { titleOf } from "./vocabulary";

export interface Conventions {
  alias?: (name: string) => string;
  /** A text in `Annotated` is a description. */
  bareTexts?: boolean;
  /** `Annotated[type, default, description]`, as LangChain reads a `TypedDict`. */
  byPosition?: boolean;
  /** The fields of a `TypedDict` that may be missing. */
  omissible?: ReadonlySet<string>;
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
    if (!optional && !settings.has("default_factory") && !conventions.omissible?.has(field.name)) required.push(key);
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
  { bareTexts, byPosition }: Conventions,
): Settings {
  const annotated = annotations.map((annotation, position): Settings => {
    if (byPosition) return new Map([[position === 0 ? "default" : "description", annotation]]);
    return bareTexts && annotation.kind === "text"
      ? new Map([["description", annotation]])
      : settingsOf(annotation, typing);
  });
  return new Map([...annotated, value ? valueSettings(value, typing) : []].flatMap((settings) => [...settings]));
}

function valueSettings(value: Term, typing: Typing): Settings {
  if (isFieldCall(follow(value, typing))) return settingsOf(value, typing);
  if (value.kind !== "call" || wordOf(value) !== "field") return new Map([["default", value]]);
  // Pydantic takes the `metadata` of a dataclass's field for arguments of its own `Field`.
  const own = keywordsOf(value, typing);
  const metadata = typing.style.plainFields ? undefined : own.get("metadata");
  return new Map([...own, ...(metadata ? keywordsOf(metadata, typing) : [])]);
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
