import { indexed, itemOf } from "../python/access";
import { calculate } from "../python/arithmetic";
import { equal, order, sorted } from "../python/compare";
import { spend } from "../python/limits";
import { joined } from "../python/print";
import { type Builtin, plain, REQUIRED, takes } from "../python/signature";
import { reversed } from "../python/text";
import {
  Dict,
  integerOf,
  isText,
  iterate,
  Lazy,
  lengthOf,
  listOf,
  mismatch,
  type PyValue,
  Sequence,
  textOf,
  truthOf,
  tuple,
  Undefined,
  withSafetyOf,
} from "../python/values";

type Getter = (item: PyValue) => PyValue;

/** Follows a filter's `attribute`, such as `"author.name"` or `0`, into an item. */
export function getterOf(attribute: PyValue, fallback: PyValue = null): Getter {
  if (attribute === null) return (item) => item;
  const keys = isText(attribute)
    ? textOf(attribute)
        .split(".")
        .map((key) => (/^\d+$/.test(key) ? BigInt(key) : key))
    : [attribute];
  const step = (item: PyValue, key: PyValue): PyValue => {
    const found = itemOf(item, key);
    return found instanceof Undefined && fallback !== null ? fallback : found;
  };
  return (item) => keys.reduce(step, item);
}

/** What items are ordered by. Letter case is ignored unless it is asked for. */
function keyOf(get: Getter, caseSensitive: PyValue): Getter {
  return (item) => {
    const key = get(item);
    return isText(key) && !truthOf(caseSensitive) ? textOf(key).toLowerCase() : key;
  };
}

function orEmpty(item: PyValue | undefined): PyValue {
  return item === undefined ? new Undefined("the list is empty") : item;
}

function extreme(sign: number): Builtin {
  return takes({ case_sensitive: false, attribute: null }, (value, args) => {
    const [items, key] = [listOf(value), keyOf(getterOf(args.attribute), args.case_sensitive)];
    if (items.length === 0) return orEmpty(undefined);
    return items.reduce((best, item) => (order(key(item), key(best)) * sign > 0 ? item : best));
  });
}

function* batches(value: PyValue, size: number, fill: PyValue): Iterator<PyValue> {
  if (size < 1) throw new Error("a batch must have room for an item");
  const items = listOf(value);
  for (let at = 0; at < items.length; at += size) {
    const batch = items.slice(at, at + size);
    yield fill === null ? batch : calculate("+", batch, calculate("*", [fill], BigInt(size - batch.length)));
  }
}

function* slices(value: PyValue, count: number, fill: PyValue): Iterator<PyValue> {
  if (count === 0) throw new Error("division by zero");
  const items = listOf(value);
  const [size, longer] = [Math.floor(items.length / count), items.length % count];
  for (let at = 0; at < count; at++) {
    spend();
    const slice = items.splice(0, size + Number(at < longer));
    yield fill !== null && at >= longer ? [...slice, fill] : slice;
  }
}

function* distinct(value: PyValue, key: Getter): Iterator<PyValue> {
  const seen = new Dict();
  for (const item of iterate(value)) {
    if (seen.get(key(item))) continue;
    seen.set(key(item), true);
    yield item;
  }
}

function pairsOf(value: PyValue): PyValue[] {
  return (value instanceof Dict ? value : mismatch("a dict", value)).entries().map((entry) => tuple(...entry));
}

function* pairsIfDefined(value: PyValue): Iterator<PyValue> {
  if (!(value instanceof Undefined)) yield* pairsOf(value);
}

export const LIST_FILTERS: Record<string, Builtin> = {
  batch: takes(
    { linecount: REQUIRED, fill_with: null },
    (value, args) => new Lazy(batches(value, integerOf(args.linecount), args.fill_with)),
  ),
  dictsort: takes({ case_sensitive: false, by: "key", reverse: false }, (value, { case_sensitive, by, reverse }) => {
    if (by !== "key" && by !== "value") throw new Error('"by" must be "key" or "value"');
    return sorted(pairsOf(value), keyOf(getterOf(by === "key" ? 0n : 1n), case_sensitive), integerOf(reverse) !== 0);
  }),
  first: plain((value) => orEmpty(iterate(value)[Symbol.iterator]().next().value)),
  groupby: takes({ attribute: REQUIRED, default: null, case_sensitive: false }, (value, args) => {
    const get = getterOf(args.attribute, args.default);
    const key = keyOf(get, args.case_sensitive);
    const groups: { first: PyValue; items: PyValue[] }[] = [];
    for (const item of sorted(listOf(value), key, false)) {
      const last = groups.at(-1);
      if (last && equal(key(last.first), key(item))) last.items.push(item);
      else groups.push({ first: item, items: [item] });
    }
    return groups.map(
      ({ first, items }) => new Sequence("tuple", [get(first), items], { fields: ["grouper", "list"] }),
    );
  }),
  items: plain((value) => new Lazy(pairsIfDefined(value))),
  join: takes({ d: "", attribute: null }, (value, { d, attribute }, { autoescape }) =>
    joined(listOf(value).map(getterOf(attribute)), d, autoescape),
  ),
  last: plain((value) =>
    value instanceof Lazy ? mismatch("a list", value) : orEmpty((indexed(value) ?? listOf(value)).at(-1)),
  ),
  length: plain((value) => BigInt(lengthOf(value))),
  list: plain(listOf),
  max: extreme(1),
  min: extreme(-1),
  reverse: plain((value) => {
    if (isText(value)) return withSafetyOf(value, reversed(textOf(value)));
    const items = listOf(value).reverse();
    return value instanceof Lazy ? items : new Lazy(items.values());
  }),
  slice: takes(
    { slices: REQUIRED, fill_with: null },
    (value, args) => new Lazy(slices(value, integerOf(args.slices), args.fill_with)),
  ),
  sort: takes({ reverse: false, case_sensitive: false, attribute: null }, (value, args) => {
    const attributes = isText(args.attribute) ? textOf(args.attribute).split(",") : [args.attribute];
    const keys = attributes.map((attribute) => keyOf(getterOf(attribute), args.case_sensitive));
    return sorted(listOf(value), (item) => keys.map((key) => key(item)), integerOf(args.reverse) !== 0);
  }),
  sum: takes({ attribute: null, start: 0n }, (value, { attribute, start }) =>
    listOf(value)
      .map(getterOf(attribute))
      .reduce((total, item) => calculate("+", total, item), start),
  ),
  unique: takes(
    { case_sensitive: false, attribute: null },
    (value, args) => new Lazy(distinct(value, keyOf(getterOf(args.attribute), args.case_sensitive))),
  ),
};
