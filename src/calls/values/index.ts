import type { Json } from "../../base/json";
import type { Slot } from "../../prompts/slot";
import type { ExpressionOf } from "../syntax/tree";

/** What an expression of the application stands for, as far as its source shows. */
export type SymbolicValue =
  | Constant
  | SourceText
  | Fill
  | Join
  | ChoiceValue
  | Each
  | Operation
  | List
  | Mapping
  | Unknown
  | TemplateValue
  | Chain
  | Closure
  | ClassValue
  | ModuleValue
  | { kind: "pattern"; source: string; flags: string }
  /** An element or an entry that is not there, in one branch of a choice. */
  | { kind: "absent" };

export interface SourcePosition {
  file: string;
  start: number;
}

export interface Constant {
  kind: "constant";
  value: string | number | boolean | null;
}

/** A text that someone wrote: a string of the code or of a data file, or a whole file. */
export interface SourceText {
  kind: "sourceText";
  file: string;
  slot: Slot;
  /** The value of each of the slot's interpolations. */
  holes: SymbolicValue[];
}

/** `guessed` is for a function that fills the text and that could not be followed. */
export type FillStyle = "format" | "percent" | "dollar" | "replace" | "jinja" | "handlebars" | "mustache" | "guessed";

/** A text with its placeholders filled by a formatter. */
export interface Fill {
  kind: "fill";
  style: FillStyle;
  of: SymbolicValue;
  /** By name, or by position. For `replace`, the name is the text that is replaced. */
  values: Mapping;
  /** How the formatter is set up. */
  options: Mapping;
}

export interface Join {
  kind: "join";
  separator: SymbolicValue;
  items: SymbolicValue[];
}

export interface ChoiceValue {
  kind: "choice";
  test: SymbolicValue;
  yes: SymbolicValue;
  no: SymbolicValue;
}

/** An element for each element of a list that is known only at run time. With no `body`, that element itself. */
export interface Each {
  kind: "each";
  over: SymbolicValue;
  item: Unknown;
  body?: SymbolicValue;
  /** The run of a loop that made it. What one run adds to a list belongs together, element by element. */
  loop?: Guard;
}

export interface Operation {
  kind: "operation";
  operator: string;
  operands: SymbolicValue[];
  /** It has Python's meaning, and not JavaScript's. */
  python: boolean;
}

/** A condition or a loop that the current code is inside of. */
export type Guard =
  /** With `passed`, it is an early return that was not taken. */
  { test: SymbolicValue; holds: boolean; passed?: boolean } | { over: SymbolicValue; item: Unknown };

export interface List {
  kind: "list";
  isTuple?: boolean;
  items: SymbolicValue[];
  /** The guards under which it was made. Only further ones make a change to it conditional. */
  createdUnder: readonly Guard[];
}

/** A dictionary, an object, or the named arguments of a call. */
export interface Mapping {
  kind: "mapping";
  entries: Map<string, SymbolicValue>;
  /** What was spread into it, and may hold any key. */
  rest: Unknown[];
  createdUnder: readonly Guard[];
  type?: ClassValue;
  site?: SourcePosition;
}

export interface CallArguments {
  items: SymbolicValue[];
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
  args?: CallArguments;
  site?: SourcePosition;
  /** The library that it comes from. */
  library?: string;
  /** What it is unless a caller or the configuration says otherwise. */
  defaultValue?: SymbolicValue;
  /** The class that its annotation names. */
  type?: ClassValue;
  /** It is worked out anew for each element of this loop. */
  perItemOf?: Unknown;
  /** It is the position of this element in its list. */
  positionOf?: Unknown;
  /** The members that were read or set. */
  members: Map<string, SymbolicValue>;
  /** The functions that one of its methods decorates, as `@agent.tool` does. */
  decorated?: { method: string; closure: Closure }[];
}

/** A template that is yet to be filled. For a chat's, `of` is a list of messages. */
export interface TemplateValue {
  kind: "template";
  style: FillStyle;
  of: SymbolicValue;
  values: Mapping;
  options: Mapping;
}

/** LangChain's `prompt | model | parser`. */
export interface Chain {
  kind: "chain";
  steps: SymbolicValue[];
}

export interface LexicalScope {
  /** An import is resolved when its name is first read. */
  names: Map<string, SymbolicValue | (() => SymbolicValue)>;
  parent: LexicalScope | undefined;
  file: string;
  createdUnder: readonly Guard[];
  /** The modules that all names are imported from. */
  stars: string[];
  /** The names that a Python function assigns in a scope around its own. */
  outer?: string[];
}

export interface Closure {
  kind: "closure";
  node: ExpressionOf<"function">;
  scope: LexicalScope;
  owner?: ClassValue;
  self?: SymbolicValue;
}

export interface ClassValue {
  kind: "class";
  node: ExpressionOf<"class">;
  scope: LexicalScope;
  /** Its methods and attributes, once they are needed. */
  body?: LexicalScope;
}

export interface ModuleValue {
  kind: "module";
  scope: LexicalScope;
}

export const ABSENT: SymbolicValue = { kind: "absent" };
export const NULL = constant(null);

export function constant(value: Constant["value"]): Constant {
  return { kind: "constant", value };
}

export function unknown(label: string, more: Partial<Unknown> = {}): Unknown {
  return { kind: "unknown", label, members: new Map(), ...more };
}

export function list(items: SymbolicValue[], createdUnder: readonly Guard[] = []): List {
  return { kind: "list", items, createdUnder };
}

export function mapping(
  entries: Iterable<readonly [string, SymbolicValue]> = [],
  createdUnder: readonly Guard[] = [],
): Mapping {
  return { kind: "mapping", entries: new Map(entries), rest: [], createdUnder };
}

export function positionalArguments(...items: SymbolicValue[]): CallArguments {
  return { items, named: mapping() };
}

export function concat(...items: SymbolicValue[]): Join {
  return { kind: "join", separator: constant(""), items };
}

export function choice(test: SymbolicValue, yes: SymbolicValue, no: SymbolicValue): SymbolicValue {
  return yes === no ? yes : { kind: "choice", test, yes, no };
}

export function operation(operator: string, operands: SymbolicValue[], python = true): Operation {
  return { kind: "operation", operator, operands, python };
}

/** All the elements of a list that is known only at run time. */
export function spread(over: SymbolicValue): Each {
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
