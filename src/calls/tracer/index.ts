import type { SourceProject } from "../project";
import type { ClassValue, Closure, SymbolicValue } from "../values";
import { assign } from "./assignments";
import { invoke } from "./calls";
import { attributeOf, bound, lineageOf, unknownInstanceOf } from "./classes";
import { evaluate } from "./expressions";
import { withGuards } from "./guards";
import { member } from "./members";
import { unknownArgumentsFor } from "./parameters";
import { lookUp, moduleAt } from "./scopes";
import { run } from "./statements";
import { definitionSite, type Tracer, type TrackedPrompt } from "./tracer";

/** Where the tracer starts: a file's function, method or variable, or, with no name, the whole file. */
export interface EntryPoint {
  file: string;
  name?: string;
  start: number;
  end: number;
}

/** The most statements that one entry point may run. */
export const FUEL = 20_000;

function tracerFor(project: SourceProject, prompt: TrackedPrompt): Tracer {
  const tracer: Tracer = {
    project,
    prompt,
    guards: [],
    names: new Map(),
    modules: new Map(),
    documents: new Map(),
    instances: new Map(),
    stack: [],
    uncalled: new Set(),
    fuel: FUEL,
    appended: [],
    noticesByValue: new Map(),
    observed: { calls: [], values: [], fills: [], makers: new Set(), sourceTexts: new Map(), notices: new Set() },
    evaluate: (expression, scope) => evaluate(tracer, expression, scope),
    run: (statements, scope) => run(tracer, statements, scope),
    assign: (target, value, scope, declares) => assign(tracer, target, value, scope, declares),
    member: (of, key) => member(tracer, of, key),
    invoke: (callee, args, at) => invoke(tracer, callee, args, at),
  };
  return tracer;
}

/** Runs an entry point symbolically, and then the callbacks inside it that nothing called. */
export function trace(
  project: SourceProject,
  entry: EntryPoint,
  prompt: TrackedPrompt,
): { tracer: Tracer; result: SymbolicValue | undefined } {
  const tracer = tracerFor(project, prompt);
  const { scope } = moduleAt(tracer, entry.file, entry.name === undefined);
  const [outer = "", inner] = entry.name?.split(".") ?? [];
  const named = lookUp(tracer, scope, outer);
  const value = named?.kind === "class" && inner !== undefined ? attributeIn(tracer, named, inner) : named;
  tracer.fuel = FUEL;
  const result = value?.kind === "closure" ? callWithUnknowns(tracer, value) : value;
  for (const closure of tracer.uncalled) {
    const { node, scope: own } = closure;
    const isInside = own.file === entry.file && entry.start <= node.start && node.end <= entry.end;
    if (isInside && closure !== value && (entry.name !== undefined || node.name === ""))
      callWithUnknowns(tracer, closure);
  }
  return { tracer, result };
}

/** A class's attribute, bound to an instance. If the prompt is in a subclass, the instance is of that subclass. */
function attributeIn(tracer: Tracer, type: ClassValue, key: string): SymbolicValue | undefined {
  const { file, holders } = tracer.prompt;
  const holder = holders
    .map((name) => lookUp(tracer, moduleAt(tracer, file).scope, name))
    .find((each) => each?.kind === "class");
  const actual = holder && lineageOf(tracer, holder).includes(type) ? holder : type;
  return bound(tracer, attributeOf(tracer, type, key), unknownInstanceOf(tracer, actual));
}

export function callWithUnknowns(tracer: Tracer, closure: Closure): SymbolicValue {
  const at = definitionSite(closure);
  return withGuards(tracer, closure.scope.createdUnder, () =>
    invoke(tracer, closure, unknownArgumentsFor(tracer, closure), at),
  );
}
