import type { Span } from "../literals/literal";
import type { Slot } from "../slot";

/**
 * The classes, functions, variables, calls and keys around a value, from the outside in. Code in every language, and
 * data files too, are described by the same steps, so that one classifier serves them all.
 */
export type SyntaxPath = readonly PathStep[];

export type PathStep = (ScopeStep | EntryStep | HolderStep) & {
  /** The value went through a call such as `PromptTemplate.from_template` on its way here. */
  templated?: true;
};

type HolderStep =
  /** `member` is set for `self.x` and `this.x`, and `appended` for `x += …`. */
  | { kind: "variable"; name: string; member: boolean; appended: boolean }
  | { kind: "return" | "docstring" }
  /** A statement that shows its text to a person, such as `raise` or `echo`. */
  | { kind: "statement"; name: string };

export interface ScopeStep extends Span {
  kind: "class" | "function";
  /** Empty for an anonymous callback. */
  name: string;
  /** What a class derives from, as the source spells it. */
  bases: string;
}

/** An argument, a field or an element. */
export interface EntryStep {
  kind: "entry";
  key: string | undefined;
  index: number;
  group: EntryGroup;
}

/** The arguments of a call, a record or a list. */
export interface EntryGroup {
  /** The unqualified name of the function that is called or the type that is built. Empty for a list or a record. */
  callee: string;
  /** The code that leads up to the opening bracket, such as `client.chat.create`. */
  head: string;
  size: number;
  /** The source of each value, by key or else by index. Strings keep their quotes, and a long value is cut short. */
  values: ReadonlyMap<string | number, string>;
}

/** A string with its syntax path. */
export interface StringSite {
  slot: Slot;
  path: SyntaxPath;
}

/** A place where a string is used: where it is written, or a reference to its variable. */
export interface StringUse {
  site: StringSite;
  path: SyntaxPath;
  offset: number;
  /** The string is only interpolated into another, as `company` is in `Work for ${company}.` */
  embedded?: boolean;
}

export function isScope(step: PathStep | undefined): step is ScopeStep {
  return step?.kind === "class" || step?.kind === "function";
}

/** The words of a name in any case style, as `system_prompt`. */
export function snakeCase(name: string): string {
  if (/^[a-z]*$/.test(name)) return name;
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .replace(/[\s._$-]+/g, "_")
    .replace(/^_|_$/g, "");
}

export function hasKey({ values }: EntryGroup, pattern: RegExp): boolean {
  // A table of hundreds of keys is no request to a model, and would be searched once for each of its strings.
  return values.size <= 40 && [...values.keys()].some((key) => typeof key === "string" && pattern.test(key));
}
