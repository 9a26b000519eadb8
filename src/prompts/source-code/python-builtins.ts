import { isObject, type Json } from "../../base/json";

/** Functions of Python's standard library, for text that must come out as the application's Python writes it. */

/** Python's `str`. */
export function str(value: Json): string {
  return typeof value === "string" ? value : repr(value);
}

/** Python's `repr`. */
export function repr(value: Json): string {
  if (value === null || typeof value === "boolean") return value === null ? "None" : value ? "True" : "False";
  if (typeof value === "number") return String(value);
  if (Array.isArray(value)) return `[${value.map(repr).join(", ")}]`;
  if (isObject(value))
    return `{${Object.entries(value)
      .map(([key, item]) => `${repr(key)}: ${repr(item)}`)
      .join(", ")}}`;
  const body = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\(.)/g, (escaped, next) => (next === '"' ? next : escaped));
  return value.includes("'") && !value.includes('"') ? `"${body}"` : `'${body.replaceAll("'", "\\'")}'`;
}

/** Python's `str.title`. */
export function title(text: string): string {
  return text.replace(
    /(\p{L})(\p{L}*)/gu,
    (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
  );
}

/** Python's `textwrap.dedent`. Only `\n` ends a line there, and a tab never matches spaces. */
export function dedent(text: string): string {
  const lines = text.split("\n").map((line) => (/^[ \t]*$/.test(line) ? "" : line));
  const filled = lines.filter((line) => line !== "");
  let margin = /^[ \t]*/.exec(filled[0] ?? "")?.[0] ?? "";
  while (!filled.every((line) => line.startsWith(margin))) margin = margin.slice(0, -1);
  return lines.map((line) => line.slice(margin.length)).join("\n");
}
