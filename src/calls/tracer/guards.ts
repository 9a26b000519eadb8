import { branchesOf, hasFewForks, holdsPiece, isOneElement, mayBeList } from "../contents";
import { byDefault, isNothing, known, settled, truthOf, usualBranch } from "../known";
import {
  ABSENT,
  choice,
  constant,
  type Guard,
  type List,
  list,
  type Mapping,
  spread,
  type Unknown,
  unknown,
  type Value,
} from "../values";
import { isGoal, type Tracer } from "./tracer";

/** Running code under conditions and loops, and changing values there. */

/** A longer list is not gone through, element by element. */
const MOST_ELEMENTS = 200;

export function guardFor(test: Value, holds: boolean): Guard {
  const [operand] = test.kind === "operation" && /^(?:not|bool)$/.test(test.operator) ? test.operands : [];
  return operand && test.kind === "operation"
    ? guardFor(operand, test.operator === "not" ? !holds : holds)
    : { test, holds };
}

export function under<T>(tracer: Tracer, guards: readonly Guard[], work: () => T): T {
  const outer = tracer.guards;
  tracer.guards = guards;
  try {
    return work();
  } finally {
    tracer.guards = outer;
  }
}

export function assuming<T>(tracer: Tracer, test: Value, holds: boolean, work: () => T): T {
  return under(tracer, [...tracer.guards, guardFor(test, holds)], work);
}

/** Works out one branch if the test is settled, and otherwise both. */
export function either(tracer: Tracer, test: Value, yes: () => Value, no: () => Value): Value {
  const holds = truthOf(test, tracer.guards);
  if (holds !== undefined) return holds ? yes() : no();
  return choice(test, assuming(tracer, test, true, yes), assuming(tracer, test, false, no));
}

/** `value` where the conditions hold that were entered since `born`, and `otherwise` elsewhere. */
export function conditional(guards: readonly Guard[], born: readonly Guard[], value: Value, otherwise: Value): Value {
  return guards.reduceRight((inner, guard) => {
    if (born.includes(guard) || !("test" in guard)) return inner;
    return guard.holds ? choice(guard.test, inner, otherwise) : choice(guard.test, otherwise, inner);
  }, value);
}

/** An element that is there as often as the code in hand runs, for something that was made under `born`. */
export function repeated(guards: readonly Guard[], born: readonly Guard[], value: Value): Value {
  return guards.reduceRight((inner, guard): Value => {
    if (born.includes(guard)) return inner;
    return "test" in guard
      ? conditional([guard], [], inner, ABSENT)
      : { kind: "each", ...guard, body: inner, loop: guard };
  }, value);
}

export function append(tracer: Tracer, target: List, value: Value): void {
  addTo(target.items, repeated(tracer.guards, target.born, value));
}

export function addTo(items: Value[], next: Value): void {
  const last = items.at(-1);
  const both = last && inOneLoop(last, next);
  if (both) items.pop();
  items.push(both ?? next);
}

/** Two elements that one loop adds, as one, so that they alternate as they do when the loop runs. */
function inOneLoop(first: Value, second: Value): Value | undefined {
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

/** The element of the innermost loop that the code in hand is inside of. */
export function loopItem({ guards }: Tracer): Unknown | undefined {
  return guards.findLast((guard) => "item" in guard)?.item;
}

export function setEntry(tracer: Tracer, target: Mapping, key: string, value: Value): void {
  // An object's attribute that only one branch sets is not read where that branch was passed over.
  const old = target.entries.get(key) ?? (target.type ? value : ABSENT);
  target.entries.set(key, conditional(tracer.guards, target.born, value, old));
}

/** Copies the entries of one mapping over another's, as `{**a, **b}` does. */
export function merge(tracer: Tracer, target: Mapping, from: Value): void {
  const source = pick(tracer, from);
  if (source.kind === "unknown") target.rest.push(source);
  if (source.kind !== "mapping") return;
  target.rest.push(...source.rest);
  for (const [key, value] of source.entries) setEntry(tracer, target, key, value);
}

/** The elements that spreading a value gives. */
export function elementsOf(tracer: Tracer, given: Value): Value[] {
  const value = settled(given, tracer.guards);
  if (value.kind === "list") return value.items;
  if (value.kind === "mapping" && value.rest.length === 0) return [...value.entries.keys()].map(constant);
  if (isNothing(value)) return [];
  if (value.kind !== "choice" || !mayBeList(value)) return [spread(value)];
  if (!hasFewForks(value)) return elementsOf(tracer, pick(tracer, value));
  // `history or []` is the history.
  if (value.yes === value.test && value.no.kind === "list" && value.no.items.length === 0)
    return elementsOf(tracer, value.yes);
  const side = (holds: boolean): Value[] =>
    assuming(tracer, value.test, holds, () => elementsOf(tracer, holds ? value.yes : value.no)).map((item) =>
      conditional([{ test: value.test, holds }], [], item, ABSENT),
    );
  return [...side(true), ...side(false)];
}

/** Runs `visit` for each element of a value, under the guards that say when it is there. */
export function forEach(tracer: Tracer, over: Value, visit: (item: Value) => void): void {
  const one = (given: Value): void => {
    const item = settled(given, tracer.guards);
    if (item.kind === "each")
      under(tracer, [...tracer.guards, { over: item.over, item: item.item }], () => one(item.body ?? item.item));
    else if (item.kind === "choice" && hasFewForks(item) && !isOneElement(item)) {
      assuming(tracer, item.test, true, () => one(item.yes));
      assuming(tracer, item.test, false, () => one(item.no));
    } else if (item.kind !== "absent" && tracer.fuel-- > 0) visit(item);
  };
  const elements = elementsOf(tracer, over);
  for (const item of elements.length > MOST_ELEMENTS ? [spread(over)] : [...elements]) one(item);
}

/** The list of what `make` gives for each element. `make` leaves one out by returning nothing. */
export function collect(tracer: Tracer, over: Value, make: (item: Value) => Value): List {
  const result = list([], tracer.guards);
  forEach(tracer, over, (item) => append(tracer, result, make(item)));
  return result;
}

/** Gives the position of each element in turn, within `forEach`. */
export function counter(tracer: Tracer): () => Value {
  const outer = tracer.guards;
  let position = 0;
  return () => {
    const loop = tracer.guards.findLast((guard) => "item" in guard && !outer.includes(guard));
    return loop && "item" in loop ? unknown("index", { positionOf: loop.item }) : constant(position++);
  };
}

export function holdsGoal(tracer: Tracer, value: Value): boolean {
  return holdsPiece(value, (piece) => isGoal(tracer, piece));
}

/** The one object that a value is taken for where its members are used: the one with the goal, or else the usual one. */
export function pick(tracer: Tracer, given: Value): Value {
  const value = settled(given, tracer.guards);
  if (value.kind === "unknown" && value.usual) {
    const usual = pick(tracer, value.usual);
    return isObjectLike(usual) ? usual : value;
  }
  if (value.kind !== "choice") return value;
  const usual = usualBranch(value);
  const branches = [usual, ...branchesOf(value)].filter((branch) => !isNothing(branch));
  const passed = new Set<Value>();
  const withGoal = branches.find((branch) => holdsPiece(branch, (piece) => isGoal(tracer, piece), passed));
  const decided = known(value.test, byDefault) !== undefined && !isNothing(usual);
  // Of several providers that the configuration chooses among, OpenAI's is the one whose protocol Burnish speaks.
  const openAi = decided ? undefined : branches.find((branch) => /(?<!azure)openai/i.test(makerOf(branch)));
  const taken = withGoal ?? openAi ?? branches.find(isObjectLike) ?? branches[0];
  return taken ? pick(tracer, taken) : usual;
}

function makerOf(value: Value): string {
  return (
    (value.kind === "unknown" ? value.library : value.kind === "mapping" ? value.type?.node.name : undefined) ?? ""
  );
}

function isObjectLike(value: Value): boolean {
  if (value.kind === "unknown")
    return value.library !== undefined || (value.usual !== undefined && isObjectLike(value.usual));
  return /^(?:mapping|list|closure|class|module|template|chain)$/.test(value.kind);
}

/** A copy that later changes to lists and dictionaries leave alone. */
export function snapshot(value: Value, guards: readonly Guard[], depth = 4): Value {
  const own = settled(value, guards);
  const copy = (inner: Value): Value => snapshot(inner, guards, depth - 1);
  if (depth === 0) return own;
  if (own.kind === "list") return { ...own, items: own.items.map(copy), born: guards };
  if (own.kind !== "mapping" || own.type) return own;
  const entries = new Map([...own.entries].map(([key, inner]) => [key, copy(inner)]));
  return { ...own, entries, rest: [...own.rest], born: guards };
}
