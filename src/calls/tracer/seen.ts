import { contentsOf } from "../contents";
import { isText } from "../known";
import { ABSENT, type Arguments, list, NULL, nameOf, type Unknown, type Value } from "../values";
import { holdsGoal, snapshot } from "./guards";
import type { Caller, SeenCall, Tracer } from "./tracer";

/** Notes a call that the goal goes into, as an argument or as part of the object that is called. */
export function see(tracer: Tracer, callee: Unknown, args: Arguments, at: Caller): SeenCall | undefined {
  const { guards, stack, seen } = tracer;
  // An agent's instructions may be a function, or be added later, so what a library's call holds is asked afterwards.
  if (!tracer.goal.isOfSdk(callee) && !holdsGoal(tracer, list([callee, ...args.items, args.named]))) return undefined;
  const named = snapshot(args.named, guards);
  const kept = {
    items: args.items.map((item) => snapshot(item, guards)),
    named: named.kind === "mapping" ? named : args.named,
  };
  const call: SeenCall = {
    callee,
    args: kept,
    at,
    guards,
    onLoad: stack.length === 0,
    depth: stack.length,
    caller: stack[0]?.node.name,
    notices: [],
  };
  seen.calls.push(call);
  return call;
}

/** Keeps a notice for any request that a value goes into. Lists and dictionaries get copied, so their contents keep it. */
export function doubt(tracer: Tracer, value: Value, notice: string, passed: Set<Value> = new Set()): void {
  if (passed.has(value) || value === NULL || value === ABSENT) return;
  passed.add(value);
  tracer.doubts.set(value, notice);
  if (value.kind === "list" || value.kind === "mapping")
    for (const inner of contentsOf(value)) doubt(tracer, inner, notice, passed);
}

/** Remembers a text or a list that holds the goal. If no call is found, the largest of them is what is measured. */
export function note(tracer: Tracer, given: Value): void {
  const type =
    given.kind === "mapping"
      ? given.type?.node.name
      : given.kind === "unknown" && given.args
        ? nameOf(given)
        : undefined;
  const value =
    type?.endsWith("Message") || (given.kind === "mapping" && given.entries.has("role")) ? list([given]) : given;
  if ((value.kind === "list" || value.kind === "template" || isText(value)) && holdsGoal(tracer, value))
    tracer.seen.values.push({ value, guards: tracer.guards });
}
