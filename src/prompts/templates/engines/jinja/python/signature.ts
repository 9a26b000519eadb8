import { type JinjaCall, type PyValue, Undefined } from "./values";

/** A filter, a test or a method. */
export type Builtin<Self = PyValue> = (self: Self, call: JinjaCall) => PyValue;

/** In place of a default, for a parameter that has none. */
export const REQUIRED: PyValue = new Undefined("an argument is missing");

/** Gives a builtin its arguments by name, as Python binds them. `defaults` lists the parameters in their order. */
export function takes<Name extends string, Self = PyValue>(
  defaults: Record<Name, PyValue>,
  run: (self: Self, args: Record<Name, PyValue>, call: JinjaCall) => PyValue,
): Builtin<Self> {
  const names = Object.keys(defaults);
  return (self, call) => {
    if (call.args.length > names.length) throw new Error("there are too many arguments");
    for (const name of call.named.keys()) {
      if (names.indexOf(name) < call.args.length) throw new Error(`the argument "${name}" is not expected`);
    }
    const given = Object.fromEntries([...call.args.map((value, at) => [names[at], value]), ...call.named]);
    const args: Record<Name, PyValue> = { ...defaults, ...given };
    const missing = Object.entries(args).find(([, value]) => value === REQUIRED);
    if (missing) throw new Error(`the argument "${missing[0]}" is missing`);
    return run(self, args, call);
  };
}

/** A builtin with no arguments. */
export function plain<Self = PyValue>(run: (self: Self) => PyValue): Builtin<Self> {
  return takes({}, (self: Self) => run(self));
}

/** A map, so that a name such as `constructor` finds nothing. */
export function table<Self = PyValue>(builtins: Record<string, Builtin<Self>>): ReadonlyMap<string, Builtin<Self>> {
  return new Map(Object.entries(builtins));
}
