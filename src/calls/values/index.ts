import type { Json } from "../../base/json";
import type { Slot } from "../../prompts/slot";
import type { ExpressionOf } from "../syntax/tree";

/** What the tracer knows of the value of an expression in the application, from the source alone. */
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

/** A text in the user's files: a string literal in code or data, or a whole file. */
export interface SourceText {
  kind: "sourceText";
  file: string;
  slot: Slot;
  /** The value of each of the slot's interpolations. */
  holes: SymbolicValue[];
}

/**
 * How a text's placeholders are filled. `guessed` stands for a formatting function that the tracer could not follow.
 */
export type FillStyle = "format" | "percent" | "dollar" | "replace" | "jinja" | "handlebars" | "mustache" | "guessed";

/** A text with its placeholders filled by a formatter. */
export interface Fill {
  kind: "fill";
  style: FillStyle;
  of: SymbolicValue;
  /** The values by name or by position. For the style `replace`, the name is the text that is replaced. */
  values: Mapping;
  /** The formatter's settings, such as Jinja's `trim_blocks`. */
  options: Mapping;
}

export interface Join {
  kind: "join";
  separator: SymbolicValue;
  items: SymbolicValue[];
}

/** `yes` if `test` is truthy, and otherwise `no`: the merged result of two branches that the tracer both ran. */
export interface ChoiceValue {
  kind: "choice";
  test: SymbolicValue;
  yes: SymbolicValue;
  no: SymbolicValue;
}

/**
 * An item of a list that stands for `body` once for each element of `over`. With no `body`, for each element itself.
 */
export interface Each {
  kind: "each";
  over: SymbolicValue;
  item: Unknown;
  body?: SymbolicValue;
  /** The loop that added this item. Items that the same loop adds to a list alternate, element by element. */
  loop?: Guard;
}

export interface Operation {
  kind: "operation";
  operator: string;
  operands: SymbolicValue[];
  /** Whether the operator has Python's semantics, and not JavaScript's. */
  python: boolean;
}

/** A condition or a loop around the current code. */
export type Guard =
  /** With `passed`, the condition is that of an early return that was not taken. */
  { test: SymbolicValue; holds: boolean; passed?: boolean } | { over: SymbolicValue; item: Unknown };

export interface List {
  kind: "list";
  isTuple?: boolean;
  items: SymbolicValue[];
  /** The guards in force when the list was created. A change to the list depends only on guards entered since. */
  createdUnder: readonly Guard[];
}

/** A dictionary, an object, or the named arguments of a call. */
export interface Mapping {
  kind: "mapping";
  entries: Map<string, SymbolicValue>;
  /** The unknown values that were spread into the mapping, and so may supply any key. */
  rest: Unknown[];
  createdUnder: readonly Guard[];
  type?: ClassValue;
  site?: SourcePosition;
}

export interface CallArguments {
  items: SymbolicValue[];
  named: Mapping;
}

/** A value that only the running program has, or that a library made. It records how the code obtained it. */
export interface Unknown {
  kind: "unknown";
  /** What Python's `get` returns for this field if it is missing and the default is blank: `None` or `{}`. */
  blank?: Json;
  /** The code that produced the value. */
  label: string;
  /** The value is the member `key` of `of`, or the result of calling `of` with `args`. */
  of?: Unknown;
  key?: string;
  args?: CallArguments;
  site?: SourcePosition;
  /** The library that the value comes from. */
  library?: string;
  /** The value unless a caller or the configuration sets another. */
  defaultValue?: SymbolicValue;
  /** The class that the value's type annotation names. */
  type?: ClassValue;
  /** The value is computed again for each item of this loop. */
  perItemOf?: Unknown;
  /** The value is the index of this loop item. */
  positionOf?: Unknown;
  /** The members that were read or set. */
  members: Map<string, SymbolicValue>;
  /** The functions that a method of this object decorates, as `@agent.tool` does. */
  decorated?: { method: string; closure: Closure }[];
}

/** A template that is not filled yet. In a chat template, `of` is a list of messages. */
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
  /** A function stands for an import, which is resolved when its name is first read. */
  names: Map<string, SymbolicValue | (() => SymbolicValue)>;
  parent: LexicalScope | undefined;
  file: string;
  createdUnder: readonly Guard[];
  /** The modules of `from … import *` and `export * from …`. */
  stars: string[];
  /** The names that a Python function declares `global` or `nonlocal`. */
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
  /** The class's methods and attributes, evaluated on first use. */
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

/** The last name of an unknown's path: `ChatOpenAI` for both the class and its instance. */
export function nameOf(value: Unknown): string {
  return value.key ?? (value.of ? nameOf(value.of) : (/[\w$]*$/.exec(value.label)?.[0] ?? ""));
}
