import type { Json } from "../../../../../base/json";
import { spend } from "./limits";

/**
 * Python's values: `int` is a bigint, `float` a number, `None` null and `list` an array.
 * A template reaches only what these classes hand out by name, and never a JavaScript property.
 */
export type PyValue =
  string | boolean | null | bigint | number | PyValue[] | Sequence | Dict | Markup | Undefined | Lazy | Instance;

/** Prints as nothing, is false and empty, and fails in any other use. */
export class Undefined {
  constructor(readonly reason: string) {}

  fail(): never {
    throw new Error(this.reason);
  }
}

/** Text that is safe as HTML, from `tojson`, `safe` or `escape`. It escapes the text that is added to it. */
export class Markup {
  constructor(readonly text: string) {}
}

export class Sequence {
  constructor(
    readonly kind: "tuple" | "range" | "dict_keys" | "dict_values" | "dict_items",
    /** A function, for a view that follows the changes of its dict. */
    private readonly source: readonly PyValue[] | (() => PyValue[]),
    /** The names of a named tuple's items, and how a range prints. */
    readonly details: { fields?: readonly string[]; printed?: string } = {},
  ) {}

  get items(): readonly PyValue[] {
    return typeof this.source === "function" ? this.source() : this.source;
  }
}

/** A generator, from a filter such as `map`. It is always true, has no length, and can be read once. */
export class Lazy {
  constructor(readonly source: Iterator<PyValue>) {}
}

export interface JinjaCall {
  args: PyValue[];
  named: Map<string, PyValue>;
  autoescape: boolean;
}

/** Any other object: a function, a macro, a namespace, a module or `loop`. */
export class Instance {
  constructor(
    readonly type: string,
    readonly members: {
      get?(name: string): PyValue | undefined;
      set?(name: string, value: PyValue): void;
      call?(call: JinjaCall): PyValue;
    },
  ) {}
}

export class Dict {
  private readonly slots = new Map<string, [PyValue, PyValue]>();

  constructor(entries: Iterable<readonly [PyValue, PyValue]> = []) {
    for (const [key, value] of entries) this.set(key, value);
  }

  get size(): number {
    return this.slots.size;
  }

  get(key: PyValue): PyValue | undefined {
    return this.slots.get(hashOf(key))?.[1];
  }

  set(key: PyValue, value: PyValue): void {
    const hash = hashOf(key);
    this.slots.set(hash, [(this.slots.get(hash) ?? [key])[0], value]);
  }

  delete(key: PyValue): void {
    this.slots.delete(hashOf(key));
  }

  entries(): [PyValue, PyValue][] {
    spend(this.size);
    return [...this.slots.values()];
  }
}

export function isHashable(value: PyValue): boolean {
  return isTuple(value) ? value.items.every(isHashable) : !(Array.isArray(value) || value instanceof Dict);
}

/** A hash that is equal for keys that Python takes as equal, such as 1, 1.0 and True. */
function hashOf(key: PyValue): string {
  spend();
  if (isText(key)) return `"${textOf(key)}`;
  if (isNumeric(key)) return String(typeof key === "number" && !Number.isInteger(key) ? key : BigInt(key));
  if (isTuple(key)) return JSON.stringify(key.items.map(hashOf));
  if (key === null || key instanceof Undefined) return typeOf(key);
  throw new Error(`a ${typeOf(key)} cannot be a key`);
}

export function tuple(...items: PyValue[]): Sequence {
  return new Sequence("tuple", items);
}

export function isTuple(value: PyValue): value is Sequence & { kind: "tuple" } {
  return value instanceof Sequence && value.kind === "tuple";
}

export function isText(value: PyValue): value is string | Markup {
  return typeof value === "string" || value instanceof Markup;
}

export function isNumeric(value: PyValue): value is boolean | bigint | number {
  return isInteger(value) || typeof value === "number";
}

export function isInteger(value: PyValue): value is boolean | bigint {
  return typeof value === "bigint" || typeof value === "boolean";
}

export function typeOf(value: PyValue): string {
  if (value === null) return "None";
  if (isText(value)) return "str";
  if (typeof value !== "object")
    return typeof value === "number" ? "float" : typeof value === "bigint" ? "int" : "bool";
  if (value instanceof Sequence) return value.kind;
  if (value instanceof Instance) return value.type;
  if (value instanceof Lazy) return "generator";
  if (value instanceof Undefined) return "undefined";
  return value instanceof Dict ? "dict" : "list";
}

export function mismatch(wanted: string, value: PyValue): never {
  if (value instanceof Undefined) value.fail();
  throw new Error(`expected ${wanted} but got ${typeOf(value)}`);
}

export function unsupported(construct: string): never {
  throw new Error(`${construct} is not supported`);
}

export function textOf(value: PyValue): string {
  if (typeof value === "string") return value;
  return value instanceof Markup ? value.text : mismatch("text", value);
}

/** Marks `text` as safe HTML if `original`, which it was made from, is marked so. */
export function withSafetyOf(original: PyValue, text: string): string | Markup {
  return original instanceof Markup ? new Markup(text) : text;
}

export function integerOf(value: PyValue): number {
  return isInteger(value) ? Number(value) : mismatch("a whole number", value);
}

export function truthOf(value: PyValue): boolean {
  if (isText(value)) return textOf(value) !== "";
  if (isNumeric(value)) return Number(value) !== 0;
  return value !== null && (value instanceof Lazy || value instanceof Instance || lengthOf(value) > 0);
}

export function lengthOf(value: PyValue): number {
  if (value instanceof Dict) return value.size;
  if (value instanceof Sequence) return value.items.length;
  if (value instanceof Undefined) return 0;
  if (isText(value)) return [...textOf(value)].length;
  return Array.isArray(value) ? value.length : mismatch("something with a length", value);
}

export function iterate(value: PyValue): Iterable<PyValue> {
  if (Array.isArray(value)) return value;
  if (isText(value)) return textOf(value);
  if (value instanceof Sequence) return value.items;
  if (value instanceof Dict) return value.entries().map(([key]) => key);
  // With no `return`, a reader that stops early leaves the rest for the next.
  if (value instanceof Lazy) return { [Symbol.iterator]: () => ({ next: () => value.source.next() }) };
  return value instanceof Undefined ? [] : mismatch("something to loop over", value);
}

export function listOf(value: PyValue): PyValue[] {
  const items = [...iterate(value)];
  spend(items.length);
  return items;
}

export function fromJson(value: Json): PyValue {
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (Array.isArray(value)) return value.map(fromJson);
  if (typeof value !== "object" || value === null) return value;
  return new Dict(Object.entries(value).map(([key, item]) => [key, fromJson(item)]));
}
