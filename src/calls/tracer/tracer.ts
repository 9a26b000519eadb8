import type { Project } from "../project";
import type { Expression, Statement, Target } from "../syntax/tree";
import type {
  Arguments,
  Class,
  Closure,
  Fill,
  Guard,
  Mapping,
  Module,
  Piece,
  Scope,
  Site,
  Unknown,
  Value,
} from "../values";

/**
 * The tracer goes through the application's code as its interpreter would, with a symbol for each value that only the
 * running program has. It takes both branches of a condition on such a value, and makes what they assign a choice.
 */
export interface Tracer extends Steps {
  project: Project;
  goal: Goal;
  /** The conditions and loops that the code in hand is inside of. */
  guards: readonly Guard[];
  /** The variables that each value was assigned to, the first one first. */
  names: Map<Value, string[]>;
  modules: Map<string, Module>;
  /** By file: what a data file holds. */
  documents: Map<string, Value>;
  /** By class: the instance that stands for any of its own. */
  instances: Map<Class, Mapping>;
  /** The functions that are being run, the outermost first. */
  stack: Closure[];
  /** The functions that were made and never called. */
  uncalled: Set<Closure>;
  /** How many more statements may be run before no further function is entered. */
  fuel: number;
  /** What was appended to a text or a list, in that order. */
  appended: Value[];
  /** By value: a notice for any request that the value goes into. */
  doubts: Map<Value, string>;
  seen: Seen;
}

/** What the tracer's parts call each other by. */
export interface Steps {
  evaluate(expression: Expression, scope: Scope): Value;
  /** Returns what the statements return. */
  run(statements: readonly Statement[], scope: Scope): Value;
  assign(target: Target, value: Value, scope: Scope, declares: boolean): void;
  member(of: Value, key: string): Value;
  invoke(callee: Value, args: Arguments, at: Caller): Value;
}

/** Where a call stands, and its code. */
export interface Caller extends Site {
  label: string;
}

/** A call of `receiver.key(…)`. */
export interface MethodCall {
  receiver: Value;
  key: string;
  args: Arguments;
  at: Caller;
}

/** The prompt whose call is looked for. */
export interface Goal {
  file: string;
  /** The prompt's span in that file. */
  start: number;
  end: number;
  /** The names of the functions and classes that it stands in. */
  holders: readonly string[];
  isOfSdk(callee: Unknown): boolean;
  /** Whether a library's call asks a model, so that its result is a reply. */
  asksModel(callee: Unknown): boolean;
}

/** What the tracer met on its way that has to do with the goal. */
export interface Seen {
  calls: SeenCall[];
  /** The texts and lists that hold the goal, in the order in which they were made. */
  values: { value: Value; guards: readonly Guard[] }[];
  fills: Fill[];
  /** The functions that returned the goal. */
  makers: Set<Closure["node"]>;
  /** Every piece, by `FILE:START`, as it was last evaluated. */
  pieces: Map<string, Piece>;
  /** What had to be assumed on the way. */
  notices: Set<string>;
}

export interface SeenCall {
  /** For a function of the project's own, an unknown with its name. */
  callee: Unknown;
  /** As they were at the time of the call. */
  args: Arguments;
  at: Caller;
  guards: readonly Guard[];
  /** What the call returned, where that is a library's object. */
  result?: Unknown;
  builds?: boolean;
  /** How many functions deep it was made. */
  depth: number;
  /** The name of the outermost of those. */
  caller: string | undefined;
  /** It was made while a module was loaded, and not by a function that the tracer was asked to run. */
  onLoad: boolean;
  notices: string[];
}

/** Stands in for the call site where the tracer itself calls a function or a class. */
export function definitionSite({ scope, node }: Closure | Class): Caller {
  return { file: scope.file, start: node.start, label: node.name };
}

export function isGoal({ goal }: Pick<Tracer, "goal">, { file, slot }: Piece): boolean {
  return file === goal.file && slot.start < goal.end && goal.start < slot.end;
}
