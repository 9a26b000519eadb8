import { entriesOf } from "./python/collection-methods";
import { spend } from "./python/limits";
import { takes } from "./python/signature";
import { Dict, Instance, integerOf, type JinjaCall, type PyValue, Sequence, unsupported } from "./python/values";

/** The functions that every template has. */

export function callable(name: string, call: (call: JinjaCall) => PyValue): Instance {
  return new Instance(`function ${name}()`, { call });
}

function range({ args, named }: JinjaCall): PyValue {
  const numbers = args.map(integerOf);
  const [start = 0, stop, step = 1] = numbers.length === 1 ? [0, ...numbers] : numbers;
  if (stop === undefined || step === 0 || args.length > 3 || named.size > 0)
    throw new Error("range() takes an end, or a start, an end and a step that is not zero");
  const length = Math.max(0, Math.ceil((stop - start) / step));
  spend(length);
  const items = Array.from({ length }, (_, at) => BigInt(start + at * step));
  return new Sequence("range", items, { printed: `range(${start}, ${stop}${step === 1 ? "" : `, ${step}`})` });
}

function namespace(call: JinjaCall): PyValue {
  const attributes = new Dict(entriesOf(call));
  return new Instance("namespace", {
    get: (name) => attributes.get(name),
    set: (name, value) => attributes.set(name, value),
  });
}

function cycler({ args }: JinjaCall): PyValue {
  if (args.length === 0) throw new Error("cycler() needs an item");
  let at = 0;
  const next = callable("next", () => args[at++ % args.length] ?? null);
  const reset = callable("reset", () => {
    at = 0;
    return null;
  });
  const get = (name: string): PyValue | undefined => {
    if (name === "current") return args[at % args.length];
    return name === "next" ? next : name === "reset" ? reset : unsupported(`"${name}" of a cycler`);
  };
  return new Instance("cycler", { get });
}

const joiner = takes({ sep: ", " }, (_, { sep }) => {
  let calls = 0;
  return callable("joiner", () => (calls++ === 0 ? "" : sep));
});

export const GLOBALS: ReadonlyMap<string, PyValue> = new Map(
  Object.entries<(call: JinjaCall) => PyValue>({
    range,
    namespace,
    cycler,
    dict: (call) => new Dict(entriesOf(call)),
    joiner: (call) => joiner(null, call),
    lipsum: () => unsupported("lipsum(), whose text is random,"),
  }).map(([name, call]) => [name, callable(name, call)]),
);
