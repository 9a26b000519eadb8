import { sorted } from "../python/compare";
import { repeated, spend, spendOnText } from "../python/limits";
import { repr } from "../python/print";
import { takes } from "../python/signature";
import { Dict, integerOf, isNumeric, isText, isTuple, Markup, mismatch, type PyValue, textOf } from "../python/values";

/** As Jinja2 writes it: keys sorted, a space after each comma, and all but ASCII escaped, as are `<`, `>`, `&` and `'`. */
export const tojson = takes({ indent: null }, (value, { indent }) => {
  if (indent === null) return new Markup(dumped(value, undefined, ""));
  return new Markup(dumped(value, isText(indent) ? textOf(indent) : repeated(" ", integerOf(indent)), "\n"));
});

function dumped(value: PyValue, indent: string | undefined, lead: string): string {
  spend();
  if (isText(value)) return quoted(textOf(value));
  if (value === null || isNumeric(value)) return scalar(value);
  const inner = lead + (indent ?? "");
  const bracketed = (opening: string, items: string[], closing: string): string =>
    items.length === 0
      ? opening + closing
      : opening + inner + items.join(indent === undefined ? ", " : `,${inner}`) + lead + closing;
  if (value instanceof Dict) {
    const entries = sorted(value.entries(), ([key]) => key, false).map(
      ([key, item]) => `${quoted(isText(key) ? textOf(key) : scalar(key))}: ${dumped(item, indent, inner)}`,
    );
    return bracketed("{", entries, "}");
  }
  const list = isTuple(value) ? value.items : Array.isArray(value) ? value : mismatch("a JSON value", value);
  const items = list.map((item) => dumped(item, indent, inner));
  return bracketed("[", items, "]");
}

function scalar(value: PyValue): string {
  if (value !== null && !isNumeric(value)) return mismatch("a JSON key", value);
  return typeof value === "number" && Number.isFinite(value) ? repr(value) : String(value);
}

function quoted(text: string): string {
  spendOnText(text.length);
  return JSON.stringify(text).replace(
    /[<>&'\x7f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
