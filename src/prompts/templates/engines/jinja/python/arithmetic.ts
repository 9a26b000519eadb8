import { isNegative } from "./floats";
import { percentFormat } from "./format";
import { repeated, spend } from "./limits";
import { escaped } from "./print";
import {
  isInteger,
  isNumeric,
  isText,
  isTuple,
  Markup,
  type PyValue,
  Sequence,
  textOf,
  typeOf,
  Undefined,
  unsupported,
  withSafetyOf,
} from "./values";

/** Python refuses to print a whole number of over 4,300 digits, which is about this many bits. */
const BITS = 14_000;

export function calculate(operator: string, a: PyValue, b: PyValue): PyValue {
  if (isInteger(a) && isInteger(b)) return onIntegers(operator, BigInt(a), BigInt(b));
  if (isNumeric(a) && isNumeric(b)) return onFloats(operator, Number(a), Number(b));
  if (operator === "%" && isText(a)) return percentFormat(a, b);
  const result = operator === "+" ? added(a, b) : operator === "*" ? (times(a, b) ?? times(b, a)) : undefined;
  if (result !== undefined) return result;
  for (const each of [a, b]) if (each instanceof Undefined) each.fail();
  throw new Error(`"${operator}" does not work on ${typeOf(a)} and ${typeOf(b)}`);
}

function added(a: PyValue, b: PyValue): PyValue | undefined {
  if (typeof a === "string" && typeof b === "string") return a + b;
  if (isText(a) && isText(b)) return new Markup(escaped(a) + escaped(b));
  if (Array.isArray(a) && Array.isArray(b)) return [...a, ...b];
  return isTuple(a) && isTuple(b) ? new Sequence("tuple", [...a.items, ...b.items]) : undefined;
}

function times(value: PyValue, count: PyValue): PyValue | undefined {
  if (!isInteger(count)) return undefined;
  if (isText(value)) return withSafetyOf(value, repeated(textOf(value), Number(count)));
  const items = isTuple(value) ? value.items : value;
  if (!Array.isArray(items)) return undefined;
  const length = Math.max(0, Number(count));
  spend(length * Math.max(1, items.length));
  const all: PyValue[] = Array.from({ length }).flatMap(() => items);
  return isTuple(value) ? new Sequence("tuple", all) : all;
}

function bitsOf(value: bigint): number {
  return (value < 0n ? -value : value).toString(2).length;
}

function onIntegers(operator: string, a: bigint, b: bigint): PyValue {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "/" || (operator === "**" && b < 0n)) return onFloats(operator, Number(a), Number(b));
  if (operator === "*" || operator === "**") {
    const bits = operator === "*" ? bitsOf(a) + bitsOf(b) : (bitsOf(a) - 1) * Number(b);
    if (bits > BITS) throw new Error(`"${operator}" makes a number that is too large`);
    return operator === "*" ? a * b : a ** b;
  }
  if (b === 0n) throw new Error("division by zero");
  const rest = ((a % b) + b) % b;
  return operator === "%" ? rest : (a - rest) / b;
}

function onFloats(operator: string, a: number, b: number): number {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (operator === "**") return Number.isFinite(a ** b) ? a ** b : unsupported(`the result of ${a} ** ${b}`);
  if (b === 0) throw new Error("division by zero");
  if (operator === "/") return a / b;
  // The remainder has the divisor's sign, and the quotient is rounded down to fit it.
  const wraps = a % b !== 0 && a < 0 !== b < 0;
  if (operator === "%") return wraps ? (a % b) + b : (b < 0 ? -1 : 1) * Math.abs(a % b);
  const quotient = Math.round((a - (a % b)) / b) - Number(wraps);
  return quotient === 0 ? (isNegative(a / b) ? -0 : 0) : quotient;
}
