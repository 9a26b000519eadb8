import { calculate } from "../python/arithmetic";
import { floatDigits, isNegative, nearest, scaled } from "../python/floats";
import { str } from "../python/print";
import { type Builtin, plain, takes } from "../python/signature";
import {
  integerOf,
  isInteger,
  isNumeric,
  isText,
  mismatch,
  type PyValue,
  textOf,
  truthOf,
  Undefined,
  unsupported,
} from "../python/values";
import { trim } from "../syntax/space";

const PREFIXES: Record<number, string> = { 2: "0b", 8: "0o", 10: "", 16: "0x" };

/** A number's text without the white space and the underscores that Python allows in it. */
function numeral(text: string): string {
  if (/(?![0-9])\p{Nd}/u.test(text)) unsupported(`reading the digits of "${text}"`);
  return trim(text)
    .toLowerCase()
    .replace(/(?<=\d)_(?=\d)/g, "");
}

/** Python's `float()`, or undefined where that fails. */
function floatOf(value: PyValue): number | undefined {
  if (value instanceof Undefined) value.fail();
  if (!isText(value)) return isNumeric(value) ? Number(value) : undefined;
  const text = numeral(textOf(value)).replace(/^([-+]?)inf(?:inity)?$/, "$1Infinity");
  return /^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|Infinity|nan)$/.test(text) ? Number(text) : undefined;
}

function parsedInteger(text: string, base: number): bigint | undefined {
  const prefix = PREFIXES[base] ?? unsupported(`int(base=${base})`);
  const digit = `[${"0123456789abcdef".slice(0, base)}]`;
  const [, sign, digits] = new RegExp(`^([-+]?)(?:${prefix})?(${digit}(?:_?${digit})*)$`).exec(numeral(text)) ?? [];
  return digits === undefined ? undefined : BigInt(prefix + digits.replaceAll("_", "")) * (sign === "-" ? -1n : 1n);
}

function rounded(value: PyValue, places: number): PyValue {
  if (isInteger(value)) {
    const [whole, unit] = [BigInt(value), scaled(1, Math.max(0, -places))];
    return whole < 0n ? -nearest(-whole, unit) * unit : nearest(whole, unit) * unit;
  }
  if (typeof value !== "number") return mismatch("a number", value);
  return Number.isFinite(value) ? Number(`${isNegative(value) ? "-" : ""}${scaled(value, places)}e${-places}`) : value;
}

export const NUMBER_FILTERS: Record<string, Builtin> = {
  abs: plain((value) => {
    if (isInteger(value)) return BigInt(value) < 0n ? -BigInt(value) : BigInt(value);
    return typeof value === "number" ? Math.abs(value) : mismatch("a number", value);
  }),
  filesizeformat: takes({ binary: false }, (value, { binary }) => {
    const bytes = floatOf(value) ?? mismatch("a number", value);
    const base = truthOf(binary) ? 1024 : 1000;
    if (bytes < base) return bytes === 1 ? "1 Byte" : `${BigInt(Math.trunc(bytes))} Bytes`;
    let power = 1;
    while (power < 8 && bytes >= base ** (power + 1)) power++;
    const unit = base === 1024 ? `${"KMGTPEZY"[power - 1]}iB` : `${"kMGTPEZY"[power - 1]}B`;
    return `${floatDigits((base * bytes) / base ** (power + 1), "f", 1)} ${unit}`;
  }),
  float: takes({ default: 0 }, (value, args) => floatOf(value) ?? args.default),
  int: takes({ default: 0n, base: 10n }, (value, args) => {
    if (isInteger(value)) return BigInt(value);
    const exact = isText(value) ? parsedInteger(textOf(value), integerOf(args.base)) : undefined;
    const float = floatOf(value) ?? Number.NaN;
    return exact ?? (Number.isFinite(float) ? BigInt(Math.trunc(float)) : args.default);
  }),
  round: takes({ precision: 0n, method: "common" }, (value, { precision, method }) => {
    if (method === "common") return rounded(value, integerOf(precision));
    if (method !== "ceil" && method !== "floor") throw new Error(`"${str(method)}" is not common, ceil or floor`);
    if (!isNumeric(value)) return mismatch("a number", value);
    const unit = calculate("**", 10n, precision);
    return calculate("/", BigInt(Math[method](Number(calculate("*", value, unit)))), unit);
  }),
};
