import { isObject, type Json } from "../../base/json";
import { repr } from "../../prompts/source-code/python-builtins";
import { cellValue } from "../../prompts/templates/cells";
import { DOLLAR_FIELD, PERCENT_FIELD } from "../../prompts/templates/formatters";
import { placeholdersIn } from "../../prompts/templates/template";
import { operate, printed } from "../values/operations";

/** Python's three formatters, and plain replacement. Each throws where the application's own formatter would. */

export type Lookup = (name: string) => Json | undefined;

const FORMAT_FIELD = /\{\{|\}\}|\{([^{}!:]*)(?:!([rsa]))?(?::([^{}]*))?\}|[{}]/g;
const ROOT = /^[^.[]*/;

/** The names that `str.format` looks up, with positions as numbers. */
export function formatNames(text: string): string[] {
  let position = 0;
  return [...text.matchAll(FORMAT_FIELD)].flatMap(([, field]) =>
    field === undefined ? [] : ROOT.exec(field)?.[0] || String(position++),
  );
}

export function format(text: string, lookUp: Lookup): string {
  let position = 0;
  return text.replace(FORMAT_FIELD, (token, field?: string, conversion?: string, specification?: string) => {
    if (token === "{{" || token === "}}") return token.charAt(0);
    if (field === undefined) throw new Error(`str.format needs a lone ${token} doubled`);
    const [root = "", ...keys] = field.split(/[.[\]]+/).filter((step, at) => at === 0 || step !== "");
    const value = keys.reduce(
      (owner: Json | undefined, key) =>
        typeof owner === "string" && !isObject(cellValue(owner)) ? owner : operate("get", [owner ?? null, key], true),
      lookUp(root || String(position++)),
    );
    if (value === undefined) throw new Error(`nothing fills ${token}`);
    return formatted(value, conversion, specification);
  });
}

/** A value as `{value!conversion:specification}` prints it. */
export function formatted(given: Json, conversion: string | undefined, specification = ""): string {
  const value = conversion === "r" || conversion === "a" ? repr(given) : given;
  const [whole, fill = " ", align, zero, width, comma, digits, type = ""] =
    /^(?:(.)?([<>^]))?(0)?(\d+)?(,)?(?:\.(\d+))?([sdf%]?)$/.exec(specification) ?? [];
  // For any other specification, such as a date's format, the case must supply the text already formatted.
  if (!whole) return printed(value, true);
  const number = /[df%]/.test(type) || comma ? Number(cellValue(value)) : Number.NaN;
  const places = type === "d" ? 0 : type ? Number(digits ?? 6) : undefined;
  const shown = Number.isNaN(number)
    ? printed(value, true).slice(
        0,
        digits && typeof value === "string" && !/[f%]/.test(type) ? Number(digits) : undefined,
      )
    : (type === "%" ? number * 100 : number).toLocaleString("en-US", {
        useGrouping: Boolean(comma),
        minimumFractionDigits: places,
        maximumFractionDigits: places ?? 20,
      }) + (type === "%" ? "%" : "");
  const room = Math.max(0, Number(width ?? 0) - shown.length);
  const side = align ?? (Number.isNaN(number) && typeof value !== "number" ? "<" : ">");
  const before = side === ">" ? room : side === "^" ? Math.floor(room / 2) : 0;
  return (zero ?? fill).repeat(before) + shown + fill.repeat(room - before);
}

export function percentNames(text: string): string[] {
  let position = 0;
  return [...text.matchAll(PERCENT_FIELD)].flatMap(([token, name]) =>
    token.length === 1 || token === "%%" ? [] : (name ?? String(position++)),
  );
}

export function percent(text: string, lookUp: Lookup): string {
  let position = 0;
  return text.replace(PERCENT_FIELD, (token, name?: string) => {
    if (token === "%%") return "%";
    const value = token === "%" ? undefined : lookUp(name ?? String(position++));
    if (value === undefined) throw new Error(`the % operator needs the % of "${token}" doubled`);
    return directive(token, value);
  });
}

/** A value as `%s`, `%r`, `%d` or `%.2f` prints it. */
export function directive(token: string, value: Json): string {
  const specification = /[\d.]*[df]$/.exec(token.replace(/i$/, "d"))?.[0];
  return formatted(value, token.endsWith("r") ? "r" : undefined, specification);
}

export function dollarNames(text: string): string[] {
  return [...text.matchAll(DOLLAR_FIELD)].flatMap(([, bare, braced]) => bare ?? braced ?? []);
}

/** Python's `string.Template`. With `safe`, a placeholder that has no value is left in the text. */
export function dollar(text: string, lookUp: Lookup, safe: boolean): string {
  return text.replace(DOLLAR_FIELD, (token, bare?: string, braced?: string) => {
    if (token === "$$") return "$";
    const value = token === "$" ? undefined : lookUp(bare ?? braced ?? "");
    if (value === undefined && !safe) throw new Error(`string.Template needs the $ of "${token}" doubled`);
    return value === undefined ? token : printed(value, true);
  });
}

/**
 * The placeholders that an unknown formatter is assumed to fill. If a text has any `{{x}}`, then `{x}` is plain text.
 */
export function likelyPlaceholders(text: string): ReturnType<typeof placeholdersIn> {
  const all = placeholdersIn(text);
  return all.some(({ double }) => double) ? all.filter(({ double }) => double) : all;
}

export function replacePlaceholders(text: string, lookUp: Lookup): string {
  return likelyPlaceholders(text).reduceRight((rest, { token, name, offset }) => {
    const value = lookUp(name);
    return value === undefined
      ? rest
      : rest.slice(0, offset) + printed(value, false) + rest.slice(offset + token.length);
  }, text);
}
