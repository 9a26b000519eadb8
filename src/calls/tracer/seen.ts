import { type Arguments, list, type Unknown } from "../values";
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
