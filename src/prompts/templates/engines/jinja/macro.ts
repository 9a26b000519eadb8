import { type ExpressionContext, evaluate } from "./evaluate";
import { Dict, Instance, type JinjaCall, type PyValue, Sequence, Undefined, unsupported } from "./python/values";
import { JinjaScope, namesUsedIn } from "./scope";
import type { Macro } from "./syntax/tree";

/** A macro as a value. It sees the variables around its definition, and not those around its call. */
export function macroOf(macro: Macro, around: ExpressionContext, render: (scope: JinjaScope) => PyValue): Instance {
  return new Instance(`macro ${macro.name}()`, {
    call: (call) => render(scopeOfCall(macro, call, around)),
    get: (name) => unsupported(`"${name}" of a macro`),
  });
}

function scopeOfCall({ name: macro, parameters, body }: Macro, call: JinjaCall, around: ExpressionContext): JinjaScope {
  const scope = new JinjaScope(body, around.scope);
  const [args, named] = [[...call.args], new Map(call.named)];
  const takeNamed = (name: string): PyValue | undefined => {
    const value = named.get(name);
    named.delete(name);
    return value;
  };
  const absent = (name: string): PyValue => new Undefined(`${macro}() was given no "${name}"`);

  const defaulted = parameters.filter(({ name }) => {
    const value = args.length > 0 ? args.shift() : takeNamed(name);
    scope.assign(name, value === undefined ? absent(name) : value);
    return value === undefined;
  });
  // A macro takes further arguments only if its body asks for them by one of these names.
  const asksFor = (name: string): boolean => namesUsedIn(body).read.has(name) && !scope.variables.has(name);
  if (asksFor("caller")) scope.assign("caller", takeNamed("caller") ?? absent("caller"));
  if (asksFor("kwargs")) scope.assign("kwargs", new Dict(named));
  else if (named.size > 0) throw new Error(`${macro}() takes no argument "${[...named.keys()][0]}"`);
  if (asksFor("varargs")) scope.assign("varargs", new Sequence("tuple", args));
  else if (args.length > 0) throw new Error(`${macro}() is given too many arguments`);

  for (const { name, fallback } of defaulted)
    if (fallback) scope.assign(name, evaluate(fallback, { ...around, scope }));
  return scope;
}
