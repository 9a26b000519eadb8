import type { Project } from "../project";
import type { Class, Closure, Value } from "../values";
import { assign } from "./assignments";
import { invoke } from "./calls";
import { anyInstanceOf, attributeOf, bound, lineageOf } from "./classes";
import { evaluate } from "./expressions";
import { under } from "./guards";
import { member } from "./members";
import { anyArgumentsFor } from "./parameters";
import { lookUp, moduleAt } from "./scopes";
import { run } from "./statements";
import { definitionSite, type Goal, type Tracer } from "./tracer";

/** A place that the tracer starts from: a function, a method or a variable of a file, or with no name the file itself. */
export interface Entry {
  file: string;
  name?: string;
  start: number;
  end: number;
}

/** The most statements that one entry may run. */
export const FUEL = 20_000;

function tracerFor(project: Project, goal: Goal): Tracer {
  const tracer: Tracer = {
    project,
    goal,
    guards: [],
    names: new Map(),
    modules: new Map(),
    documents: new Map(),
    instances: new Map(),
    stack: [],
    uncalled: new Set(),
    fuel: FUEL,
    appended: [],
    doubts: new Map(),
    seen: { calls: [], values: [], fills: [], makers: new Set(), pieces: new Map(), notices: new Set() },
    evaluate: (expression, scope) => evaluate(tracer, expression, scope),
    run: (statements, scope) => run(tracer, statements, scope),
    assign: (target, value, scope, declares) => assign(tracer, target, value, scope, declares),
    member: (of, key) => member(tracer, of, key),
    invoke: (callee, args, at) => invoke(tracer, callee, args, at),
  };
  return tracer;
}

/** Goes through an entry, and then through the callbacks in it that nothing was seen to call. */
export function trace(project: Project, entry: Entry, goal: Goal): { tracer: Tracer; result: Value | undefined } {
  const tracer = tracerFor(project, goal);
  const { scope } = moduleAt(tracer, entry.file, entry.name === undefined);
  const [outer = "", inner] = entry.name?.split(".") ?? [];
  const named = lookUp(tracer, scope, outer);
  const value = named?.kind === "class" && inner !== undefined ? attributeIn(tracer, named, inner) : named;
  tracer.fuel = FUEL;
  const result = value?.kind === "closure" ? callWithAnything(tracer, value) : value;
  for (const closure of tracer.uncalled) {
    const { node, scope: own } = closure;
    const isInside = own.file === entry.file && entry.start <= node.start && node.end <= entry.end;
    if (isInside && closure !== value && (entry.name !== undefined || node.name === ""))
      callWithAnything(tracer, closure);
  }
  return { tracer, result };
}

/** Where the goal is in a subclass, it is that class's instance that runs the method. */
function attributeIn(tracer: Tracer, type: Class, key: string): Value | undefined {
  const { file, holders } = tracer.goal;
  const holder = holders
    .map((name) => lookUp(tracer, moduleAt(tracer, file).scope, name))
    .find((each) => each?.kind === "class");
  const actual = holder && lineageOf(tracer, holder).includes(type) ? holder : type;
  return bound(tracer, attributeOf(tracer, type, key), anyInstanceOf(tracer, actual));
}

export function callWithAnything(tracer: Tracer, closure: Closure): Value {
  const at = definitionSite(closure);
  return under(tracer, closure.scope.born, () => invoke(tracer, closure, anyArgumentsFor(tracer, closure), at));
}
