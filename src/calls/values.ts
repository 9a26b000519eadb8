import type { Json } from "../base/json";
import type { Slot } from "../prompts/slot";
import type { ExpressionOf } from "./syntax/tree";

/** What an expression of the application stands for, as far as its source shows. */
export type Value =
  | Constant
  | Piece
  | Fill
  | Join
  | Choice
  | Each
  | Operation
  | List
  | Mapping
  | Unknown
  | Template
  | Chain
  | Closure
  | Class
  | Module
  | { kind: "pattern"; source: string; flags: string }
  /** An element or an entry that is not there, in one branch of a choice. */
  | { kind: "absent" };

export interface Site {
  file: string;
  start: number;
}

export interface Constant {
  kind: "constant";
  value: string | number | boolean | null;
}

/** A text that someone wrote: a string of the code or of a data file, or a whole file. */
export interface Piece {
  kind: "piece";
  file: string;
  slot: Slot;
  /** The value of each of the slot's interpolations. */
  holes: Value[];
}

/** `unsure` is for a function that fills the text and that could not be followed. */
export type FillStyle = "format" | "percent" | "dollar" | "replace" | "jinja" | "handlebars" | "mustache" | "unsure";

/** A text with its placeholders filled by a formatter. */
export interface Fill {
  kind: "fill";
  style: FillStyle;
  of: Value;
  /** By name, or by position. For `replace`, the name is the text that is replaced. */
  values: Mapping;
  /** How the formatter is set up. */
  options: Mapping;
}

export interface Join {
  kind: "join";
  separator: Value;
  items: Value[];
}

export interface Choice {
  kind: "choice";
  test: Value;
  yes: Value;
  no: Value;
}

/** An element for each element of a list that is known only at run time. With no `body`, that element itself. */
export interface Each {
  kind: "each";
  over: Value;
  item: Unknown;
  body?: Value;
  /** The run of a loop that made it. What one run adds to a list belongs together, element by element. */
  loop?: Guard;
}

export interface Operation {
  kind: "operation";
  operator: string;
  operands: Value[];
  /** It has Python's meaning, and not JavaScript's. */
  python: boolean;
}

/** A condition or a loop that the code in hand is inside of. */
export type Guard =
  /** With `passed`, it is an early return that was not taken. */
  { test: Value; holds: boolean; passed?: boolean } | { over: Value; item: Unknown };

export interface List {
  kind: "list";
  isTuple?: boolean;
  items: Value[];
  /** The guards under which it was made. Only further ones make a change to it conditional. */
  born: readonly Guard[];
}

/** A dictionary, an object, or the named arguments of a call. */
export interface Mapping {
  kind: "mapping";
  entries: Map<string, Value>;
  /** What was spread into it, and may hold any key. */
  rest: Unknown[];
  born: readonly Guard[];
  type?: Class;
  site?: Site;
}

export interface Arguments {
  items: Value[];
  named: Mapping;
}

/** A value that only the running program has, or one of a library's. It keeps how it was reached. */
export interface Unknown {
  kind: "unknown";
  /** What Python's `get` gives where this field is missing and has no default to speak of: `None` or `{}`. */
  blank?: Json;
  /** Its code. */
  label: string;
  /** It is this value's member `key`, or the result of calling it with `args`. */
  of?: Unknown;
  key?: string;
  args?: Arguments;
  site?: Site;
  /** The library that it comes from. */
  library?: string;
  /** What it is unless a caller or the configuration says otherwise. */
  usual?: Value;
  /** The class that its annotation names. */
  type?: Class;
  /** It is worked out anew for each element of this loop. */
  within?: Unknown;
  /** It is the position of this element in its list. */
  positionOf?: Unknown;
  /** The members that were read or set. */
  members: Map<string, Value>;
  /** The functions that one of its methods decorates, as `@agent.tool` does. */
  decorated?: { method: string; closure: Closure }[];
}

/** A template that is yet to be filled. For a chat's, `of` is a list of messages. */
export interface Template {
  kind: "template";
  style: FillStyle;
  of: Value;
  values: Mapping;
  options: Mapping;
}

/** LangChain's `prompt | model | parser`. */
export interface Chain {
  kind: "chain";
  steps: Value[];
}

export interface Scope {
  /** An import is resolved when its name is first read. */
  names: Map<string, Value | (() => Value)>;
  parent: Scope | undefined;
  file: string;
  born: readonly Guard[];
  /** The modules that all names are imported from. */
  stars: string[];
  /** The names that a Python function assigns in a scope around its own. */
  outer?: string[];
}

export interface Closure {
  kind: "closure";
  node: ExpressionOf<"function">;
  scope: Scope;
  owner?: Class;
  self?: Value;
}

export interface Class {
  kind: "class";
  node: ExpressionOf<"class">;
  scope: Scope;
  /** Its methods and attributes, once they are needed. */
  body?: Scope;
}

export interface Module {
  kind: "module";
  scope: Scope;
}

export const ABSENT: Value = { kind: "absent" };
export const NULL = constant(null);

export function constant(value: Constant["value"]): Constant {
  return { kind: "constant", value };
}

export function unknown(label: string, more: Partial<Unknown> = {}): Unknown {
  return { kind: "unknown", label, members: new Map(), ...more };
}

export function list(items: Value[], born: readonly Guard[] = []): List {
  return { kind: "list", items, born };
}

export function mapping(entries: Iterable<readonly [string, Value]> = [], born: readonly Guard[] = []): Mapping {
  return { kind: "mapping", entries: new Map(entries), rest: [], born };
}

export function positionalArguments(...items: Value[]): Arguments {
  return { items, named: mapping() };
}

export function concat(...items: Value[]): Join {
  return { kind: "join", separator: constant(""), items };
}

export function choice(test: Value, yes: Value, no: Value): Value {
  return yes === no ? yes : { kind: "choice", test, yes, no };
}

export function operation(operator: string, operands: Value[], python = true): Operation {
  return { kind: "operation", operator, operands, python };
}

/** All the elements of a list that is known only at run time. */
export function spread(over: Value): Each {
  return { kind: "each", over, item: unknown("item") };
}

/** Whether an unknown is what a library's class makes, as `OpenAI()` is. Such an object is never null. */
export function isLibraryInstance({ library, args, of }: Unknown): boolean {
  return Boolean(library && args && /^[A-Z]/.test(of?.key ?? ""));
}

/** How an unknown was reached, as in `openai.OpenAI().chat.completions.create`. */
export function pathOf({ of, key, args, label, library }: Unknown): string {
  if (!of) return library ?? label;
  return args ? `${pathOf(of)}()` : `${pathOf(of)}.${key}`;
}

/** The last name on that path: `ChatOpenAI` for both the class and what it returns. */
export function nameOf(value: Unknown): string {
  return value.key ?? (value.of ? nameOf(value.of) : (/[\w$]*$/.exec(value.label)?.[0] ?? ""));
}
