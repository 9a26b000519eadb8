import {
  ABSENT,
  choice,
  constant,
  type Guard,
  type List,
  list,
  type Mapping,
  type SymbolicValue,
  spread,
  type Unknown,
  unknown,
} from "../values";
import { branchesOf, containsSourceText, hasFewForks, isOneElement, mayBeList } from "../values/contents";
import { byDefault, defaultBranch, isNothing, narrowed, staticValue, truthOf } from "../values/static";
import { isTrackedPrompt, type Tracer } from "./tracer";

/** Runs code under guards, the conditions and loops around it, and makes changes to values depend on those guards. */

/** A longer list is not unrolled, and is treated as unknown. */
const MOST_ELEMENTS = 200;

export function guardFor(test: SymbolicValue, holds: boolean): Guard {
  const [operand] = test.kind === "operation" && /^(?:not|bool)$/.test(test.operator) ? test.operands : [];
  return operand && test.kind === "operation"
    ? guardFor(operand, test.operator === "not" ? !holds : holds)
    : { test, holds };
}

export function withGuards<T>(tracer: Tracer, guards: readonly Guard[], work: () => T): T {
  const outer = tracer.guards;
  tracer.guards = guards;
  try {
    return work();
  } finally {
    tracer.guards = outer;
  }
}

export function assuming<T>(tracer: Tracer, test: SymbolicValue, holds: boolean, work: () => T): T {
  return withGuards(tracer, [...tracer.guards, guardFor(test, holds)], work);
}

/** Evaluates one branch if the test's result is known, and otherwise both, as a choice. */
export function branchOn(
  tracer: Tracer,
  test: SymbolicValue,
  yes: () => SymbolicValue,
  no: () => SymbolicValue,
): SymbolicValue {
  const holds = truthOf(test, tracer.guards);
  if (holds !== undefined) return holds ? yes() : no();
  return choice(test, assuming(tracer, test, true, yes), assuming(tracer, test, false, no));
}

/** A choice that is `value` if all conditions entered since `createdUnder` hold, and `otherwise` if not. */
export function guarded(
  guards: readonly Guard[],
  createdUnder: readonly Guard[],
  value: SymbolicValue,
  otherwise: SymbolicValue,
): SymbolicValue {
  return guards.reduceRight((inner, guard) => {
    if (createdUnder.includes(guard) || !("test" in guard)) return inner;
    return guard.holds ? choice(guard.test, inner, otherwise) : choice(guard.test, otherwise, inner);
  }, value);
}

/**
 * Wraps a new element in the conditions and loops that were entered since its list was created under `createdUnder`.
 */
export function repeated(
  guards: readonly Guard[],
  createdUnder: readonly Guard[],
  value: SymbolicValue,
): SymbolicValue {
  return guards.reduceRight((inner, guard): SymbolicValue => {
    if (createdUnder.includes(guard)) return inner;
    return "test" in guard ? guarded([guard], [], inner, ABSENT) : { kind: "each", ...guard, body: inner, loop: guard };
  }, value);
}

export function append(tracer: Tracer, target: List, value: SymbolicValue): void {
  addTo(target.items, repeated(tracer.guards, target.createdUnder, value));
}

export function addTo(items: SymbolicValue[], next: SymbolicValue): void {
  const last = items.at(-1);
  const both = last && inOneLoop(last, next);
  if (both) items.pop();
  items.push(both ?? next);
}

/** Merges two elements that the same loop adds, so that they alternate as they do when the loop runs. */
function inOneLoop(first: SymbolicValue, second: SymbolicValue): SymbolicValue | undefined {
  if (first.kind === "choice" && second.kind === "choice" && first.test === second.test) {
    const [side, other] = first.no === ABSENT ? (["yes", "no"] as const) : (["no", "yes"] as const);
    const both = first[other] === ABSENT && second[other] === ABSENT && inOneLoop(first[side], second[side]);
    return both ? { ...first, [side]: both } : undefined;
  }
  if (first.kind !== "each" || second.kind !== "each" || !first.loop || first.loop !== second.loop) return undefined;
  const { body = first.item } = first;
  const items = body.kind === "each" && !body.body && body.over.kind === "list" ? [...body.over.items] : [body];
  addTo(items, second.body ?? second.item);
  return { ...first, body: items.length > 1 ? spread(list(items)) : items[0] };
}

/** The item of the innermost loop around the current code. */
export function loopItem({ guards }: Tracer): Unknown | undefined {
  return guards.findLast((guard) => "item" in guard)?.item;
}

export function setEntry(tracer: Tracer, target: Mapping, key: string, value: SymbolicValue): void {
  // If only one branch sets an object's attribute, the code is assumed to read it only after that branch.
  const old = target.entries.get(key) ?? (target.type ? value : ABSENT);
  target.entries.set(key, guarded(tracer.guards, target.createdUnder, value, old));
}

/** Copies the entries of one mapping over another's, as `{**a, **b}` does. */
export function merge(tracer: Tracer, target: Mapping, from: SymbolicValue): void {
  const source = pickBranch(tracer, from);
  if (source.kind === "unknown") target.rest.push(source);
  if (source.kind !== "mapping") return;
  target.rest.push(...source.rest);
  for (const [key, value] of source.entries) setEntry(tracer, target, key, value);
}

/** The elements that spreading a value gives. */
export function elementsOf(tracer: Tracer, given: SymbolicValue): SymbolicValue[] {
  const value = narrowed(given, tracer.guards);
  if (value.kind === "list") return value.items;
  if (value.kind === "mapping" && value.rest.length === 0) return [...value.entries.keys()].map(constant);
  if (isNothing(value)) return [];
  if (value.kind !== "choice" || !mayBeList(value)) return [spread(value)];
  if (!hasFewForks(value)) return elementsOf(tracer, pickBranch(tracer, value));
  // `history or []` is the history.
  if (value.yes === value.test && value.no.kind === "list" && value.no.items.length === 0)
    return elementsOf(tracer, value.yes);
  const side = (holds: boolean): SymbolicValue[] =>
    assuming(tracer, value.test, holds, () => elementsOf(tracer, holds ? value.yes : value.no)).map((item) =>
      guarded([{ test: value.test, holds }], [], item, ABSENT),
    );
  return [...side(true), ...side(false)];
}

/** Runs `visit` for each element of a value, under the guards that say when it is there. */
export function forEach(tracer: Tracer, over: SymbolicValue, visit: (item: SymbolicValue) => void): void {
  const one = (given: SymbolicValue): void => {
    const item = narrowed(given, tracer.guards);
    if (item.kind === "each")
      withGuards(tracer, [...tracer.guards, { over: item.over, item: item.item }], () => one(item.body ?? item.item));
    else if (item.kind === "choice" && hasFewForks(item) && !isOneElement(item)) {
      assuming(tracer, item.test, true, () => one(item.yes));
      assuming(tracer, item.test, false, () => one(item.no));
    } else if (item.kind !== "absent" && tracer.fuel-- > 0) visit(item);
  };
  const elements = elementsOf(tracer, over);
  for (const item of elements.length > MOST_ELEMENTS ? [spread(over)] : [...elements]) one(item);
}

/** The list of `make`'s results for each element. An absent result leaves the element out. */
export function collect(tracer: Tracer, over: SymbolicValue, make: (item: SymbolicValue) => SymbolicValue): List {
  const result = list([], tracer.guards);
  forEach(tracer, over, (item) => append(tracer, result, make(item)));
  return result;
}

/** Returns a function that gives the current element's index. Call that function once for each element of `forEach`. */
export function counter(tracer: Tracer): () => SymbolicValue {
  const outer = tracer.guards;
  let position = 0;
  return () => {
    const loop = tracer.guards.findLast((guard) => "item" in guard && !outer.includes(guard));
    return loop && "item" in loop ? unknown("index", { positionOf: loop.item }) : constant(position++);
  };
}

export function containsPrompt(tracer: Tracer, value: SymbolicValue): boolean {
  return containsSourceText(value, (sourceText) => isTrackedPrompt(tracer, sourceText));
}

/** Reduces a choice to one object, for reading its members: the branch with the prompt, or else the default branch. */
export function pickBranch(tracer: Tracer, given: SymbolicValue): SymbolicValue {
  const value = narrowed(given, tracer.guards);
  if (value.kind === "unknown" && value.defaultValue) {
    const defaultValue = pickBranch(tracer, value.defaultValue);
    return isObjectLike(defaultValue) ? defaultValue : value;
  }
  if (value.kind !== "choice") return value;
  const defaultValue = defaultBranch(value);
  const branches = [defaultValue, ...branchesOf(value)].filter((branch) => !isNothing(branch));
  const passed = new Set<SymbolicValue>();
  const withPrompt = branches.find((branch) =>
    containsSourceText(branch, (sourceText) => isTrackedPrompt(tracer, sourceText), passed),
  );
  const decided = staticValue(value.test, byDefault) !== undefined && !isNothing(defaultValue);
  // If configuration chooses among providers, OpenAI's is preferred, since Burnish sends requests in its protocol.
  const openAi = decided ? undefined : branches.find((branch) => /(?<!azure)openai/i.test(makerOf(branch)));
  const taken = withPrompt ?? openAi ?? branches.find(isObjectLike) ?? branches[0];
  return taken ? pickBranch(tracer, taken) : defaultValue;
}

function makerOf(value: SymbolicValue): string {
  return (
    (value.kind === "unknown" ? value.library : value.kind === "mapping" ? value.type?.node.name : undefined) ?? ""
  );
}

function isObjectLike(value: SymbolicValue): boolean {
  if (value.kind === "unknown")
    return value.library !== undefined || (value.defaultValue !== undefined && isObjectLike(value.defaultValue));
  return /^(?:mapping|list|closure|class|module|template|chain)$/.test(value.kind);
}

/** A copy that later changes to lists and dictionaries do not affect. */
export function snapshot(value: SymbolicValue, guards: readonly Guard[], depth = 4): SymbolicValue {
  const own = narrowed(value, guards);
  const copy = (inner: SymbolicValue): SymbolicValue => snapshot(inner, guards, depth - 1);
  if (depth === 0) return own;
  if (own.kind === "list") return { ...own, items: own.items.map(copy), createdUnder: guards };
  if (own.kind !== "mapping" || own.type) return own;
  const entries = new Map([...own.entries].map(([key, inner]) => [key, copy(inner)]));
  return { ...own, entries, rest: [...own.rest], createdUnder: guards };
}
