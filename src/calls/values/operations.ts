import { isDeepStrictEqual } from "node:util";
import { asText, isObject, type Json, type JsonObject } from "../../base/json";
import { dedent, repr, str, title } from "../../prompts/source-code/python-builtins";
import { cellValue } from "../../prompts/templates/cells";

/** The pure operations of Python and JavaScript that prompts are put together with. */

type Operate = (operands: readonly Json[], python: boolean) => Json | undefined;

const onText =
  (change: (text: string, ...rest: string[]) => Json): Operate =>
  ([text, ...rest]) =>
    typeof text === "string" ? change(text, ...rest.map(asText)) : undefined;

/** Parses the operands first, since a table's cell is text even where the application has a number. */
const onNumbers =
  (work: (a: number, b: number) => Json): Operate =>
  (operands) => {
    const [a, b] = operands.map(cellValue);
    return typeof a === "number" && typeof b === "number" ? work(a, b) : undefined;
  };

const stripping = (start: boolean, end: boolean): Operate =>
  onText((text, characters) => {
    const drops = (character: string): boolean => characters?.includes(character) ?? character.trim() === "";
    const all = [...text];
    const [first, last] = [all.findIndex((each) => !drops(each)), all.findLastIndex((each) => !drops(each))];
    return first < 0 ? "" : all.slice(start ? first : 0, end ? last + 1 : undefined).join("");
  });

const OPERATIONS: Record<string, Operate> = {
  not: ([value = null], python) => !isTrue(value, python),
  bool: ([value = null], python) => isTrue(value, python),
  "==": ([a = null, b = null]) => isSame(a, b),
  in([item = null, within = null]) {
    const all = cellValue(within);
    if (Array.isArray(all)) return all.some((each) => isSame(each, item));
    return isObject(all) ? asText(item) in all : within !== null && asText(within).includes(asText(item));
  },
  "<": onNumbers((a, b) => a < b),
  ">": onNumbers((a, b) => a > b),
  "<=": onNumbers((a, b) => a <= b),
  ">=": onNumbers((a, b) => a >= b),
  "-": onNumbers((a, b) => a - b),
  "+": (operands, python) =>
    operands.some((each) => typeof each === "number")
      ? onNumbers((a, b) => a + b)(operands, python)
      : operands.map((each) => printed(each, python)).join(""),
  "*": ([a = null, b = null], python) =>
    typeof a === "string" && typeof cellValue(a) !== "number" && typeof b === "number" && b < 10_000
      ? a.repeat(Math.max(0, b))
      : onNumbers((x, y) => x * y)([a, b], python),
  float: ([value = null]) => (value === null || Number.isNaN(Number(value)) ? undefined : Number(value)),
  int: ([value = null]) => (value === null || Number.isNaN(Number(value)) ? undefined : Math.trunc(Number(value))),
  str: ([value = null], python) => printed(value, python),
  tuple: (items) => `(${items.map(repr).join(", ")}${items.length === 1 ? "," : ""})`,
  len([value = null]) {
    const all = structured(value) ?? "";
    return typeof all === "string" || Array.isArray(all) ? [...all].length : Object.keys(all ?? {}).length;
  },
  head: ([value = null, end = null]) => sliced(value, 0, end),
  tail: ([value = null, start = null]) => sliced(value, start, undefined),
  keys: ([value = null]) => Object.keys(structured(value) ?? {}),
  get([owner = null, key = null, fallback]) {
    const all = cellValue(owner);
    if (Array.isArray(all)) return key === "length" ? all.length : all.at(Number(key));
    if (!isObject(all)) return fallback ?? undefined;
    return Object.hasOwn(all, asText(key)) ? all[asText(key)] : fallback;
  },
  range(operands) {
    const [start, end] = operands.length > 1 ? operands.map(Number) : [0, Number(operands[0])];
    const length = (end ?? 0) - (start ?? 0);
    return operands.length < 3 && length < 10_000 ? Array.from({ length }, (_, at) => (start ?? 0) + at) : undefined;
  },
  strip: stripping(true, true),
  lstrip: stripping(true, false),
  rstrip: stripping(false, true),
  lower: onText((text) => text.toLowerCase()),
  upper: onText((text) => text.toUpperCase()),
  capitalize: onText((text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()),
  title: onText(title),
  startswith: ([text, start = ""]) => [start].flat().some((each) => asText(text ?? "").startsWith(asText(each))),
  endswith: ([text, end = ""]) => [end].flat().some((each) => asText(text ?? "").endsWith(asText(each))),
  replace: onText((text, old = "", next = "") => text.replaceAll(old, () => next)),
  split: onText((text, separator, most = "-1") => {
    const parts = separator === undefined ? text.trim().split(/\s+/) : text.split(separator);
    const cuts = Number(most);
    return cuts >= 0 && cuts < parts.length
      ? [...parts.slice(0, cuts), parts.slice(cuts).join(separator ?? " ")]
      : parts;
  }),
  rsplit: onText((text, separator = " ", most = "-1") => {
    const parts = text.split(separator);
    const kept = Number(most) < 0 ? 0 : parts.length - Number(most);
    return kept > 1 ? [parts.slice(0, kept).join(separator), ...parts.slice(kept)] : parts;
  }),
  dedent: onText(dedent),
  cleandoc: onText((text) => {
    const [first = "", ...rest] = text.split("\n");
    return [first.trimStart(), ...(rest.length > 0 ? [dedent(rest.join("\n"))] : [])]
      .join("\n")
      .replace(/^\n+|\n+$/g, "");
  }),
  json: ([value = null, options], python) => jsonText(structured(value), isObject(options) ? options : {}, python),
};

/** Parses a text that looks like a list or an object, as a table's cell may. Any other value is returned as it is. */
export function structured(value: Json): Json {
  return typeof value === "string" && /^\s*[[{]/.test(value) ? cellValue(value) : value;
}

/** Whether a value is a text that parses as neither a list nor an object, and so has no fields. */
export function isPlainText(value: Json | undefined): boolean {
  return typeof value === "string" && value.trim() !== "" && typeof cellValue(value) !== "object";
}

function sliced(value: Json, start: Json, end: Json | undefined): Json | undefined {
  const parsed = structured(value);
  const whole = Array.isArray(parsed) ? parsed : value;
  const [from, to] = [start, end].map((each) => (each === undefined || each === null ? undefined : Number(each)));
  return typeof whole === "string" || Array.isArray(whole) ? whole.slice(from, to) : undefined;
}

export function isOperation(operator: string): boolean {
  return Object.hasOwn(OPERATIONS, operator);
}

/** `undefined` where the operands do not suit the operator. */
export function operate(operator: string, operands: readonly Json[], python: boolean): Json | undefined {
  return OPERATIONS[operator]?.(operands, python);
}

export function isTrue(value: Json, python: boolean): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value);
  return !python || Object.keys(value).length > 0;
}

function isSame(a: Json, b: Json): boolean {
  const blank = (value: Json): Json => (value === "" ? null : cellValue(value));
  return typeof a === typeof b ? isDeepStrictEqual(a, b) : isDeepStrictEqual(blank(a), blank(b));
}

/** A value as an interpolation prints it. */
export function printed(value: Json, python: boolean): string {
  if (python) return str(value);
  return Array.isArray(value) ? value.map((item) => printed(item ?? "", false)).join(",") : asText(value);
}

/**
 * `JSON.stringify` or `json.dumps`. By default Python adds spaces after commas and colons, and escapes all but ASCII.
 */
function jsonText(
  value: Json,
  { indent, separators, sort_keys, ensure_ascii = true }: JsonObject,
  python: boolean,
): string {
  const spaces = typeof indent === "number" || typeof indent === "string" ? indent : undefined;
  const sorted = (_: string, inner: Json): Json =>
    isObject(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1))) : inner;
  const text = JSON.stringify(value, sort_keys ? sorted : undefined, spaces);
  if (!python) return text;
  const [comma, colon] = Array.isArray(separators) ? separators.map(asText) : [spaces ? "," : ", ", ": "];
  const spaced = text.replace(/"(?:\\.|[^"\\])*"|,|: ?/g, (token) =>
    token.startsWith('"') ? token : ((token === "," ? comma : colon) ?? token),
  );
  return ensure_ascii
    ? spaced.replace(/[\u007f-\uffff]/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`)
    : spaced;
}
