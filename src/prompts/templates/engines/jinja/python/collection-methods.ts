import { equal, sorted } from "./compare";
import { repr } from "./print";
import { type Builtin, plain, REQUIRED, table, takes } from "./signature";
import { Dict, integerOf, type JinjaCall, listOf, type PyValue, Sequence, truthOf, tuple, Undefined } from "./values";

function indexIn(items: readonly PyValue[], wanted: PyValue): number {
  const at = items.findIndex((item) => equal(item, wanted));
  if (at < 0) throw new Error(`${repr(wanted)} is not in the list`);
  return at;
}

/** A method that changes its object, and returns None. */
function changing<Name extends string, Self>(
  defaults: Record<Name, PyValue>,
  change: (self: Self, args: Record<Name, PyValue>) => unknown,
): Builtin<Self> {
  return takes(defaults, (self, args) => {
    change(self, args);
    return null;
  });
}

export const TUPLE_METHODS = table<readonly PyValue[]>({
  count: takes({ value: REQUIRED }, (items, { value }) => BigInt(items.filter((item) => equal(item, value)).length)),
  index: takes({ value: REQUIRED }, (items, { value }) => BigInt(indexIn(items, value))),
});

export const LIST_METHODS = table<PyValue[]>({
  ...Object.fromEntries(TUPLE_METHODS),
  append: changing({ value: REQUIRED }, (items, { value }) => items.push(value)),
  clear: changing({}, (items) => items.splice(0)),
  copy: plain(listOf),
  extend: changing({ more: REQUIRED }, (items, { more }) => {
    for (const item of listOf(more)) items.push(item);
  }),
  insert: changing({ at: REQUIRED, value: REQUIRED }, (items, { at, value }) => items.splice(integerOf(at), 0, value)),
  pop: takes({ at: -1n }, (items, { at }) => {
    const item = items.at(integerOf(at));
    if (item === undefined) throw new Error(`the list has no item ${repr(at)} to pop`);
    items.splice(integerOf(at), 1);
    return item;
  }),
  remove: changing({ value: REQUIRED }, (items, { value }) => items.splice(indexIn(items, value), 1)),
  reverse: changing({}, (items) => items.reverse()),
  sort: changing({ reverse: false }, (items, { reverse }) =>
    Object.assign(
      items,
      sorted(items, (item) => item, truthOf(reverse)),
    ),
  ),
});

/** The entries of `dict(…)`: from a dict or a list of pairs, and from named arguments. */
export function entriesOf({ args, named }: JinjaCall): [PyValue, PyValue][] {
  const [source = [], ...others] = args;
  if (others.length > 0) throw new Error("there are too many arguments");
  if (source instanceof Undefined) source.fail();
  const pairOf = (item: PyValue): [PyValue, PyValue] => {
    const [key, value, more] = listOf(item);
    if (key === undefined || value === undefined || more !== undefined) throw new Error(`${repr(item)} is not a pair`);
    return [key, value];
  };
  return [...(source instanceof Dict ? source.entries() : listOf(source).map(pairOf)), ...named];
}

function view(kind: Sequence["kind"], itemOf: (entry: [PyValue, PyValue]) => PyValue): Builtin<Dict> {
  return plain((dict) => new Sequence(kind, () => dict.entries().map(itemOf)));
}

function valueOr(dict: Dict, key: PyValue, fallback: PyValue): PyValue {
  const value = dict.get(key);
  return value === undefined ? fallback : value;
}

const NO_FALLBACK = new Undefined("the dict has no such key to pop");

export const DICT_METHODS = table<Dict>({
  copy: plain((dict) => new Dict(dict.entries())),
  get: takes({ key: REQUIRED, fallback: null }, (dict, { key, fallback }) => valueOr(dict, key, fallback)),
  items: view("dict_items", (entry) => tuple(...entry)),
  keys: view("dict_keys", ([key]) => key),
  pop: takes({ key: REQUIRED, fallback: NO_FALLBACK }, (dict, { key, fallback }) => {
    const value = valueOr(dict, key, fallback);
    dict.delete(key);
    return value === NO_FALLBACK ? NO_FALLBACK.fail() : value;
  }),
  setdefault: takes({ key: REQUIRED, fallback: null }, (dict, { key, fallback }) => {
    const value = valueOr(dict, key, fallback);
    dict.set(key, value);
    return value;
  }),
  update: (dict, call) => {
    for (const [key, value] of entriesOf(call)) dict.set(key, value);
    return null;
  },
  values: view("dict_values", ([, value]) => value),
});
