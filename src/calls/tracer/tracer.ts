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
 * The state of a symbolic run. The tracer interprets the application's code, with an unknown for each value that only
 * the running program has. At a condition on an unknown it runs both branches, and merges their results in a choice.
 */
export interface Tracer extends TracerSteps {
  project: SourceProject;
  prompt: TrackedPrompt;
  /** The conditions and loops around the current code. */
  guards: readonly Guard[];
  /** The names of the variables that each value was assigned to, the earliest first. */
  names: Map<SymbolicValue, string[]>;
  modules: Map<string, ModuleValue>;
  /** The parsed contents of each data file. */
  documents: Map<string, SymbolicValue>;
  /** For each class, the one instance that stands for all of its unknown instances. */
  instances: Map<ClassValue, Mapping>;
  /** The functions that are being run, the outermost first. */
  stack: Closure[];
  /** The functions that were defined and have not been called. */
  uncalled: Set<Closure>;
  /** How many more statements may be run before no further function is entered. */
  fuel: number;
  /** Every value that was appended to a text or a list, in order. */
  appended: SymbolicValue[];
  /** The notice to show for any request that contains a value. */
  noticesByValue: Map<SymbolicValue, string>;
  observed: Observations;
}

/** The tracer's mutually recursive steps. Its files call these through the tracer, which avoids a circle of imports. */
export interface TracerSteps {
  evaluate(expression: SourceExpression, scope: LexicalScope): SymbolicValue;
  /** Returns what the statements return. */
  run(statements: readonly SourceStatement[], scope: LexicalScope): SymbolicValue;
  assign(target: AssignmentTarget, value: SymbolicValue, scope: LexicalScope, declares: boolean): void;
  member(of: SymbolicValue, key: string): SymbolicValue;
  invoke(callee: SymbolicValue, args: CallArguments, at: CallPosition): SymbolicValue;
}

/** The position of a call in the source, with the call's code as `label`. */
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

/** The prompt whose call sites are sought, and how to recognize an SDK's calls. */
export interface TrackedPrompt {
  file: string;
  /** The prompt's span in that file. */
  start: number;
  end: number;
  /** The names of the functions and classes, or the keys, that enclose the prompt. */
  holders: readonly string[];
  isOfSdk(callee: Unknown): boolean;
  /** Whether a library's call asks a model, so that its result is a reply. */
  asksModel(callee: Unknown): boolean;
}

/** What the tracer recorded about the prompt. */
export interface Observations {
  calls: ObservedCall[];
  /** The texts and lists that hold the prompt, in the order in which they were made. */
  values: { value: SymbolicValue; guards: readonly Guard[] }[];
  fills: Fill[];
  /** The functions that returned the prompt. */
  makers: Set<Closure["node"]>;
  /** Every source text, by `FILE:START`, as it was last evaluated. */
  sourceTexts: Map<string, SourceText>;
  /** The assumptions that the tracer had to make, in words for the user. */
  notices: Set<string>;
}

export interface ObservedCall {
  /** For a function of the project, this is an unknown with that function's name. */
  callee: Unknown;
  /** A snapshot from the time of the call. */
  args: CallArguments;
  at: CallPosition;
  guards: readonly Guard[];
  /** What the call returned, where that is a library's object. */
  result?: Unknown;
  /** The callee returned the prompt, so it builds the prompt and does not send it. */
  builds?: boolean;
  /** How many functions were on the stack at the call. */
  depth: number;
  /** The name of the outermost function on that stack. */
  caller: string | undefined;
  /** The call ran while a module was loading, and not inside a function that the tracer was asked to run. */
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
