import type { SourceProject } from "../project";
import type { AssignmentTarget, SourceExpression, SourceStatement } from "../syntax/tree";
import type {
  CallArguments,
  ClassValue,
  Closure,
  Fill,
  Guard,
  LexicalScope,
  Mapping,
  ModuleValue,
  SourcePosition,
  SourceText,
  SymbolicValue,
  Unknown,
} from "../values";

/**
 * The tracer goes through the application's code as its interpreter would, with a symbol for each value that only the
 * running program has. It takes both branches of a condition on such a value, and makes what they assign a choice.
 */
export interface Tracer extends TracerSteps {
  project: SourceProject;
  prompt: TrackedPrompt;
  /** The conditions and loops that the current code is inside of. */
  guards: readonly Guard[];
  /** The variables that each value was assigned to, the first one first. */
  names: Map<SymbolicValue, string[]>;
  modules: Map<string, ModuleValue>;
  /** By file: what a data file holds. */
  documents: Map<string, SymbolicValue>;
  /** By class: the instance that stands for any of its own. */
  instances: Map<ClassValue, Mapping>;
  /** The functions that are being run, the outermost first. */
  stack: Closure[];
  /** The functions that were made and never called. */
  uncalled: Set<Closure>;
  /** How many more statements may be run before no further function is entered. */
  fuel: number;
  /** What was appended to a text or a list, in that order. */
  appended: SymbolicValue[];
  /** By value: a notice for any request that the value goes into. */
  noticesByValue: Map<SymbolicValue, string>;
  observed: Observations;
}

/** What the tracer's parts call each other by. */
export interface TracerSteps {
  evaluate(expression: SourceExpression, scope: LexicalScope): SymbolicValue;
  /** Returns what the statements return. */
  run(statements: readonly SourceStatement[], scope: LexicalScope): SymbolicValue;
  assign(target: AssignmentTarget, value: SymbolicValue, scope: LexicalScope, declares: boolean): void;
  member(of: SymbolicValue, key: string): SymbolicValue;
  invoke(callee: SymbolicValue, args: CallArguments, at: CallPosition): SymbolicValue;
}

/** Where a call stands, and its code. */
export interface CallPosition extends SourcePosition {
  label: string;
}

/** A call of `receiver.key(…)`. */
export interface MethodCall {
  receiver: SymbolicValue;
  key: string;
  args: CallArguments;
  at: CallPosition;
}

/** The prompt whose call is looked for. */
export interface TrackedPrompt {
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

/** What the tracer met on its way that has to do with the prompt. */
export interface Observations {
  calls: ObservedCall[];
  /** The texts and lists that hold the prompt, in the order in which they were made. */
  values: { value: SymbolicValue; guards: readonly Guard[] }[];
  fills: Fill[];
  /** The functions that returned the prompt. */
  makers: Set<Closure["node"]>;
  /** Every source text, by `FILE:START`, as it was last evaluated. */
  sourceTexts: Map<string, SourceText>;
  /** What had to be assumed on the way. */
  notices: Set<string>;
}

export interface ObservedCall {
  /** For a function of the project's own, an unknown with its name. */
  callee: Unknown;
  /** As they were at the time of the call. */
  args: CallArguments;
  at: CallPosition;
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
export function definitionSite({ scope, node }: Closure | ClassValue): CallPosition {
  return { file: scope.file, start: node.start, label: node.name };
}

export function isTrackedPrompt({ prompt }: Pick<Tracer, "prompt">, { file, slot }: SourceText): boolean {
  return file === prompt.file && slot.start < prompt.end && prompt.start < slot.end;
}
