import { spend, spendOnText } from "./limits";
import {
  Dict,
  isNumeric,
  isText,
  isTuple,
  iterate,
  type PyValue,
  Sequence,
  textOf,
  typeOf,
  Undefined,
  unsupported,
} from "./values";

export function equal(a: PyValue, b: PyValue): boolean {
  spend();
  if (isNumeric(a) && isNumeric(b)) return order(a, b) === 0;
  if (isText(a) && isText(b)) return textOf(a) === textOf(b);
  if (Array.isArray(a) && Array.isArray(b)) return sameItems(a, b);
  if (a instanceof Sequence && b instanceof Sequence) {
    if (a.kind.startsWith("dict") && b.kind.startsWith("dict")) unsupported(`comparing ${a.kind} with ${b.kind}`);
    return a.kind === b.kind && sameItems(a.items, b.items);
  }
  if (a instanceof Dict && b instanceof Dict)
    return a.size === b.size && a.entries().every(([key, item]) => isEqualTo(item, b.get(key)));
  return a === b || (a instanceof Undefined && b instanceof Undefined);
}

function isEqualTo(a: PyValue, b: PyValue | undefined): boolean {
  return b !== undefined && equal(a, b);
}

function sameItems(a: readonly PyValue[], b: readonly PyValue[]): boolean {
  return a.length === b.length && a.every((item, at) => isEqualTo(item, b[at]));
}

/** Below zero if `a` comes first, and NaN if either is NaN. Throws for values that Python cannot order. */
export function order(a: PyValue, b: PyValue): number {
  spend();
  if (isNumeric(a) && isNumeric(b)) {
    if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN;
    return a < b ? -1 : Number(a > b);
  }
  if (isText(a) && isText(b)) return orderTexts(textOf(a), textOf(b));
  if (Array.isArray(a) && Array.isArray(b)) return orderItems(a, b);
  if (isTuple(a) && isTuple(b)) return orderItems(a.items, b.items);
  for (const each of [a, b]) if (each instanceof Undefined) each.fail();
  throw new Error(`${typeOf(a)} and ${typeOf(b)} cannot be compared`);
}

/** By code point, where JavaScript's `<` goes by UTF-16 unit. */
function orderTexts(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  spendOnText(at);
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function orderItems(a: readonly PyValue[], b: readonly PyValue[]): number {
  for (const [at, item] of a.entries()) {
    const other = b[at];
    if (other !== undefined && !equal(item, other)) return order(item, other);
  }
  return a.length - b.length;
}

export function contains(container: PyValue, item: PyValue): boolean {
  if (isText(container)) return textOf(container).includes(textOf(item));
  if (container instanceof Dict) return container.get(item) !== undefined;
  for (const each of iterate(container)) if (equal(each, item)) return true;
  return false;
}

export function holds(operator: string, a: PyValue, b: PyValue): boolean {
  if (operator === "==" || operator === "!=") return equal(a, b) === (operator === "==");
  if (operator === "in" || operator === "not in") return contains(b, a) === (operator === "in");
  const sign = order(a, b);
  return (sign === 0 && operator.endsWith("=")) || (operator.startsWith("<") ? sign < 0 : sign > 0);
}

/** A stable sort, in which equal items keep their order in either direction. */
export function sorted<Item>(items: readonly Item[], keyOf: (item: Item) => PyValue, reverse: boolean): Item[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => (reverse ? order(b.key, a.key) : order(a.key, b.key)))
    .map(({ item }) => item);
}
