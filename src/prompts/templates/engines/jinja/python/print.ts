import { floatRepr } from "./floats";
import { spend, spendOnText } from "./limits";
import { Dict, isText, Lazy, Markup, type PyValue, Sequence, textOf, typeOf, Undefined, unsupported } from "./values";

/** Python's `str`. */
export function str(value: PyValue): string {
  if (isText(value)) return textOf(value);
  return value instanceof Undefined ? "" : repr(value);
}

/** Python's `repr`. */
export function repr(value: PyValue): string {
  spend();
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return floatRepr(value);
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return `[${value.map(repr).join(", ")}]`;
  if (value instanceof Markup) return `Markup(${quoted(value.text)})`;
  if (value instanceof Undefined) return "Undefined";
  if (value instanceof Dict) {
    const entries = value.entries().map(([key, item]) => `${repr(key)}: ${repr(item)}`);
    return `{${entries.join(", ")}}`;
  }
  if (value instanceof Sequence) {
    const { kind, items, details } = value;
    if (kind === "range") return details.printed ?? unsupported("printing a slice of a range");
    const inner = items.map(repr).join(", ");
    return kind === "tuple" ? `(${inner}${items.length === 1 ? "," : ""})` : `${kind}([${inner}])`;
  }
  const advice = value instanceof Lazy ? ': add "| list" or "| join"' : "";
  throw new Error(`Jinja2 would print a Python object here, the ${typeOf(value)}${advice}`);
}

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t", " ": " " };

function quoted(text: string): string {
  spendOnText(text.length);
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replace(/[\\\p{C}\p{Z}]/gu, (character) => ESCAPES[character] ?? codeEscape(character));
  return quote + body.replaceAll(quote, `\\${quote}`) + quote;
}

function codeEscape(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, "0")}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", "'": "&#39;" };

/** Escapes a value for HTML, unless it is marked as safe. */
export function escaped(value: PyValue): string {
  return value instanceof Markup ? value.text : str(value).replace(/[&<>"']/g, (mark) => ENTITIES[mark] ?? mark);
}

/** Joins values as text. With autoescape, one safe value among them makes the whole safe and escapes the others. */
export function joined(items: readonly PyValue[], separator: PyValue, autoescape: boolean): string | Markup {
  const safe = autoescape && [separator, ...items].some((item) => item instanceof Markup);
  const print = safe ? escaped : str;
  const [texts, between] = [items.map(print), print(separator)];
  spendOnText(texts.reduce((length, text) => length + text.length + between.length, 0));
  return safe ? new Markup(texts.join(between)) : texts.join(between);
}
