import { DICT_METHODS, LIST_METHODS, TUPLE_METHODS } from "./collection-methods";
import { repr } from "./print";
import type { Builtin } from "./signature";
import { TEXT_METHODS } from "./text-methods";
import {
  Dict,
  Instance,
  integerOf,
  isHashable,
  isInteger,
  isText,
  Markup,
  mismatch,
  type PyValue,
  Sequence,
  textOf,
  typeOf,
  Undefined,
  unsupported,
  withSafetyOf,
} from "./values";

const OF_INTEGERS =
  /^(?:as_integer_ratio|bit_\w+|conjugate|denominator|(?:from|to)_bytes|imag|is_integer|numerator|real)$/;

/** Attributes that Python has and this engine lacks. They are refused, and never taken for undefined. */
const MISSING: Record<string, RegExp> = {
  str: /^(?:casefold|encode|expandtabs|format_map|is(?:identifier|printable|title)|maketrans|swapcase|translate)$/,
  dict: /^(?:clear|fromkeys|popitem)$/,
  int: OF_INTEGERS,
  bool: OF_INTEGERS,
  float: /^(?:as_integer_ratio|conjugate|fromhex|hex|imag|is_integer|real)$/,
  range: /^(?:start|stop|step)$/,
};

function bound<Self>(methods: ReadonlyMap<string, Builtin<Self>>, self: Self, name: string): PyValue | undefined {
  const method = methods.get(name);
  return method && new Instance(`method ${name}()`, { call: (call) => method(self, call) });
}

/** Safe text stays safe through the methods that take no text which would have to be escaped. */
function methodOfMarkup({ text }: Markup, name: string): PyValue | undefined {
  if (/^(?:is|starts|ends|r?find|r?index|count)/.test(name)) return bound(TEXT_METHODS, text, name);
  const method = TEXT_METHODS.get(name);
  if (!method && !/^(?:striptags|(?:un)?escape)$/.test(name)) return undefined;
  const safe = (value: PyValue): PyValue => (Array.isArray(value) ? value.map(safe) : new Markup(textOf(value)));
  if (!method || !/strip$|split|^(?:lower|upper|title|capitalize)$/.test(name))
    return unsupported(`${name}() on the result of tojson, safe or escape`);
  return new Instance(`method ${name}()`, { call: (call) => safe(method(text, call)) });
}

/** Python's `getattr`. */
export function ownAttribute(value: PyValue, name: string): PyValue | undefined {
  if (value instanceof Undefined) value.fail();
  const special = /^__\w+__$/.test(name) && !(value instanceof Dict && value.get(name) !== undefined);
  if (special || MISSING[typeOf(value)]?.test(name)) unsupported(`the attribute "${name}" of ${typeOf(value)}`);
  if (typeof value === "string") return bound(TEXT_METHODS, value, name);
  if (Array.isArray(value)) return bound(LIST_METHODS, value, name);
  if (value instanceof Dict) return bound(DICT_METHODS, value, name);
  if (value instanceof Markup) return methodOfMarkup(value, name);
  if (value instanceof Instance) return value.members.get?.(name);
  if (!(value instanceof Sequence) || value.kind.startsWith("dict")) return undefined;
  const field = value.details.fields?.indexOf(name) ?? -1;
  return field < 0 ? bound(TUPLE_METHODS, value.items, name) : value.items[field];
}

/** The items of a value that has indices. */
export function indexed(value: PyValue): readonly PyValue[] | undefined {
  if (isText(value)) return [...textOf(value)].map((character) => withSafetyOf(value, character));
  if (value instanceof Sequence) return value.kind.startsWith("dict") ? undefined : value.items;
  return Array.isArray(value) ? value : undefined;
}

function ownItem(value: PyValue, key: PyValue): PyValue | undefined {
  if (value instanceof Undefined) value.fail();
  if (value instanceof Dict) return isHashable(key) ? value.get(key) : undefined;
  return isInteger(key) ? indexed(value)?.at(Number(key)) : undefined;
}

export function missing(value: PyValue, key: PyValue): Undefined {
  return new Undefined(`${typeOf(value)} has no ${isText(key) ? `"${textOf(key)}"` : `item ${repr(key)}`}`);
}

/** `value.name`: an attribute, or else an item. So `order.items` is a dict's method even if it has that key. */
export function attributeOf(value: PyValue, name: string): PyValue {
  const attribute = ownAttribute(value, name);
  if (attribute !== undefined) return attribute;
  const item = ownItem(value, name);
  return item === undefined ? missing(value, name) : item;
}

/** `value[key]`: an item, or else an attribute. */
export function itemOf(value: PyValue, key: PyValue): PyValue {
  const item = ownItem(value, key);
  if (item !== undefined) return item;
  const attribute = isText(key) ? ownAttribute(value, textOf(key)) : undefined;
  return attribute === undefined ? missing(value, key) : attribute;
}

export function sliceOf(value: PyValue, [start = null, stop = null, stride = null]: PyValue[]): PyValue {
  const items = isText(value) ? [...textOf(value)] : (indexed(value) ?? mismatch("a list or text to slice", value));
  const step = stride === null ? 1 : integerOf(stride);
  if (step === 0) throw new Error("a slice's step is zero");
  const [low, high] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const clamped = (bound: PyValue, absent: number): number => {
    if (bound === null) return absent;
    const at = integerOf(bound);
    return Math.min(high, Math.max(low, at < 0 ? at + items.length : at));
  };
  const [from, to] = [clamped(start, step > 0 ? low : high), clamped(stop, step > 0 ? high : low)];
  const length = Math.max(0, Math.ceil((to - from) / step));
  const picked = Array.from({ length }, (_, at) => items[from + at * step] ?? null);
  if (isText(value)) return withSafetyOf(value, picked.join(""));
  return value instanceof Sequence ? new Sequence(value.kind, picked) : picked;
}
