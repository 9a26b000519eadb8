import type { JsonObject } from "../../../base/json";
import { title } from "../../source-code/python-builtins";

const text = (format: string, more: JsonObject = {}): JsonObject => ({ type: "string", format, ...more });

/** Types that take no arguments. */
export const PLAIN_TYPES: ReadonlyMap<string, JsonObject> = new Map([
  ...spelled("str StrictStr constr", { type: "string" }),
  ...spelled("int StrictInt conint", { type: "integer" }),
  ...spelled("float StrictFloat FiniteFloat confloat", { type: "number" }),
  ...spelled("bool StrictBool", { type: "boolean" }),
  ...spelled("Any object", {}),
  ...spelled("bytes", text("binary")),
  ...spelled("date PastDate FutureDate", text("date")),
  ...spelled("datetime AwareDatetime NaiveDatetime", text("date-time")),
  ...spelled("time", text("time")),
  ...spelled("timedelta", text("duration")),
  ...spelled("UUID", text("uuid")),
  ...spelled("UUID4", text("uuid4")),
  ...spelled("Path", text("path")),
  ...spelled("EmailStr", text("email")),
  ...spelled("AnyUrl AnyHttpUrl", text("uri", { minLength: 1 })),
  ...spelled("HttpUrl", text("uri", { minLength: 1, maxLength: 2083 })),
  ...spelled("Decimal condecimal", { anyOf: [{ type: "number" }, { type: "string" }] }),
  ...signed("Int", "integer"),
  ...signed("Float", "number"),
]);

const BOUNDS = new Map([
  ["gt", "exclusiveMinimum"],
  ["ge", "minimum"],
  ["lt", "exclusiveMaximum"],
  ["le", "maximum"],
  ["multiple_of", "multipleOf"],
  ["pattern", "pattern"],
]);

/** The keyword of JSON Schema for one of `Field`'s constraints on a type. */
export function constraintKeyword(setting: string, type: unknown): string | undefined {
  const end = /^(min|max)_(length|items)$/.exec(setting)?.[1];
  return end ? end + (type === "array" ? "Items" : type === "object" ? "Properties" : "Length") : BOUNDS.get(setting);
}

/** The classes of `annotated_types`, each with the setting of `Field` that says the same. */
export const CONSTRAINT_CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Gt: "gt",
    Ge: "ge",
    Lt: "lt",
    Le: "le",
    MultipleOf: "multiple_of",
    MinLen: "min_length",
    MaxLen: "max_length",
  }),
);

/** Python's `name.title()`, with spaces for underscores. */
export function titleOf(name: string): string {
  return title(name).replaceAll("_", " ").trim();
}

function spelled(names: string, schema: JsonObject): [string, JsonObject][] {
  return names.split(" ").map((name) => [name, schema]);
}

function signed(suffix: string, type: string): [string, JsonObject][] {
  const bounds = {
    Positive: "exclusiveMinimum",
    Negative: "exclusiveMaximum",
    NonNegative: "minimum",
    NonPositive: "maximum",
  };
  return Object.entries(bounds).map(([sign, keyword]) => [sign + suffix, { type, [keyword]: 0 }]);
}
