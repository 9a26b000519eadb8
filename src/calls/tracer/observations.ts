import { ABSENT, type CallArguments, list, NULL, nameOf, type SymbolicValue, type Unknown } from "../values";
import { contentsOf } from "../values/contents";
import { isText } from "../values/static";
import { containsPrompt, snapshot } from "./guards";
import type { CallPosition, ObservedCall, Tracer } from "./tracer";

/** Records a call of an SDK, or any call that has the prompt in its arguments or in its receiver. */
export function observeCall(
  tracer: Tracer,
  callee: Unknown,
  args: CallArguments,
  at: CallPosition,
): ObservedCall | undefined {
  const { guards, stack, observed } = tracer;
  // An agent's instructions may be a function, or be set later, so every call of an SDK is recorded and judged
  // afterwards.
  if (!tracer.prompt.isOfSdk(callee) && !containsPrompt(tracer, list([callee, ...args.items, args.named])))
    return undefined;
  const named = snapshot(args.named, guards);
  const kept = {
    items: args.items.map((item) => snapshot(item, guards)),
    named: named.kind === "mapping" ? named : args.named,
  };
  const call: ObservedCall = {
    callee,
    args: kept,
    at,
    guards,
    onLoad: stack.length === 0,
    depth: stack.length,
    caller: stack[0]?.node.name,
    notices: [],
  };
  observed.calls.push(call);
  return call;
}

/**
 * Adds a notice to any request that contains a value. Lists and dictionaries get copied, so their contents get it too.
 */
export function attachNotice(
  tracer: Tracer,
  value: SymbolicValue,
  notice: string,
  passed: Set<SymbolicValue> = new Set(),
): void {
  if (passed.has(value) || value === NULL || value === ABSENT) return;
  passed.add(value);
  tracer.noticesByValue.set(value, notice);
  if (value.kind === "list" || value.kind === "mapping")
    for (const inner of contentsOf(value)) attachNotice(tracer, inner, notice, passed);
}

/** Records a text or a list that contains the prompt. If no call is found, the largest such value is measured. */
export function observeValue(tracer: Tracer, given: SymbolicValue): void {
  const type =
    given.kind === "mapping"
      ? given.type?.node.name
      : given.kind === "unknown" && given.args
        ? nameOf(given)
        : undefined;
  const value =
    type?.endsWith("Message") || (given.kind === "mapping" && given.entries.has("role")) ? list([given]) : given;
  if ((value.kind === "list" || value.kind === "template" || isText(value)) && containsPrompt(tracer, value))
    tracer.observed.values.push({ value, guards: tracer.guards });
}
