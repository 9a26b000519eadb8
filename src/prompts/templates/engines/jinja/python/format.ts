import { floatDigits, floatRepr, isNegative } from "./floats";
import { repeated } from "./limits";
import { repr, str } from "./print";
import {
  Dict,
  isInteger,
  isNumeric,
  isText,
  isTuple,
  type JinjaCall,
  lengthOf,
  Markup,
  mismatch,
  type PyValue,
  Sequence,
  Undefined,
  unsupported,
} from "./values";

/** Python's two ways to format: `"%5.2f" % x` and `"{:5.2f}".format(x)`. */

const CONVERSION = /%(?:\(([^)]*)\))?([-+ 0]*)(\d*)(?:\.(\d*))?(.?)/gs;
const FIELD = /\{\{|\}\}|\{([^{}!:]*)(?:!([rs]))?(?::([^{}]*))?\}|[{}]/g;
const SPECIFICATION = /^(?:(.)?([<>^=]))?([-+ ])?(0)?(\d*)([,_])?(?:\.(\d+))?([sdxXobeEfFgG%])?$/su;
const RADIX: Record<string, number> = { d: 10, x: 16, o: 8, b: 2 };

interface Layout {
  fill: string;
  align: string;
  width: number;
}

function padded(sign: string, body: string, { fill, align, width }: Layout): string {
  const room = Math.max(0, width - sign.length - lengthOf(body));
  if (align === "=") return sign + repeated(fill, room) + body;
  const before = align === ">" ? room : align === "^" ? Math.floor(room / 2) : 0;
  return repeated(fill, before) + sign + body + repeated(fill, room - before);
}

function clipped(text: string, length: number | undefined): string {
  return length === undefined ? text : [...text].slice(0, length).join("");
}

/** A number's magnitude, for a type such as `d`, `X` or `f`. */
function digitsOf(value: PyValue, type: string, precision: number | undefined): string {
  const lower = type.toLowerCase();
  const radix = RADIX[lower];
  if (!isNumeric(value) || (radix && !isInteger(value))) return mismatch(`a number for the format "${type}"`, value);
  const digits = radix
    ? BigInt(value)
        .toString(radix)
        .replace("-", "")
        .padStart(precision ?? 0, "0")
    : floatDigits(Number(value), lower, precision ?? 6);
  return type === lower ? digits : digits.toUpperCase();
}

function signOf(value: PyValue, flags: string): string {
  if (isNegative(Number(value))) return "-";
  return ["+", " "].find((flag) => flags.includes(flag)) ?? "";
}

export function percentFormat(template: string | Markup, operand: PyValue): string {
  if (template instanceof Markup) return unsupported('"%" on the result of tojson, safe or escape');
  const waiting = isTuple(operand) ? [...operand.items] : [operand];
  const text = template.replace(CONVERSION, (whole, ...groups: (string | undefined)[]) => {
    const [key, flags = "", width, places, type = ""] = groups;
    if (whole === "%%") return "%";
    if (!/^[srdixXoeEfFgG]$/.test(type)) return unsupported(`the format "${whole}"`);
    const next = waiting.shift();
    const value = key === undefined ? next : operand instanceof Dict ? operand.get(key) : undefined;
    if (value === undefined) throw new Error(`there is no value for "${whole}"`);
    const precision = places === undefined ? undefined : Number(places);
    const layout = { fill: " ", align: flags.includes("-") ? "<" : ">", width: Number(width) };
    if (type === "s" || type === "r") return padded("", clipped((type === "s" ? str : repr)(value), precision), layout);
    const number = /[di]/.test(type) && typeof value === "number" ? BigInt(Math.trunc(value)) : value;
    const digits = digitsOf(number, type === "i" ? "d" : type, precision);
    const zeros = flags.includes("0") && !flags.includes("-");
    return padded(signOf(number, flags), digits, zeros ? { ...layout, fill: "0", align: "=" } : layout);
  });
  // Python takes whatever has keys or indices for a mapping, whose values need not all be used.
  const mapping =
    Array.isArray(operand) ||
    operand instanceof Dict ||
    operand instanceof Undefined ||
    (operand instanceof Sequence && operand.kind === "range");
  if (waiting.length > 0 && !mapping) throw new Error(`"${template}" has no place for one of its values`);
  return text;
}

export function braceFormat(template: string, { args, named }: JinjaCall): string {
  let position = 0;
  return template.replace(FIELD, (whole, ...[name, conversion, specification = ""]: (string | undefined)[]) => {
    if (whole === "{{" || whole === "}}") return whole.charAt(0);
    if (name === undefined || /[.[]/.test(name)) return unsupported(`"${whole}" in "${template}".format()`);
    const value = /^\d*$/.test(name) ? args[name === "" ? position++ : Number(name)] : named.get(name);
    if (value === undefined) throw new Error(`there is no value for "${whole}"`);
    return formatted(conversion ? (conversion === "r" ? repr : str)(value) : value, specification);
  });
}

function formatted(value: PyValue, specification: string): string {
  if (specification === "") return str(value);
  const refuse = (): never => unsupported(`the format "${specification}" for ${repr(value)}`);
  const [, fill, align, sign = "", zero, width, group, places, type] = SPECIFICATION.exec(specification) ?? refuse();
  const precision = places === undefined ? undefined : Number(places);
  const layout = { fill: fill ?? zero ?? " ", width: Number(width) };
  if (isText(value)) {
    if (sign || group || align === "=" || (type ?? "s") !== "s") refuse();
    return padded("", clipped(str(value), precision), { ...layout, align: align ?? "<" });
  }
  const whole = /^[dxXob]?$/.test(type ?? "");
  if (!isNumeric(value) || type === "s" || (whole && places) || (group && (zero || /[xXob]/.test(type ?? ""))))
    return refuse();
  let digits: string;
  if (type === "%") digits = `${digitsOf(Number(value) * 100, "f", precision)}%`;
  else if (!type && typeof value === "number") digits = floatRepr(Math.abs(value));
  else digits = digitsOf(value, type ?? "d", precision);
  if (group) digits = digits.replace(/^\d+/, (lead) => lead.replace(/\B(?=(?:\d{3})+$)/g, group));
  return padded(signOf(value, sign), digits, { ...layout, align: align ?? (zero ? "=" : ">") });
}
