import { isText, knownText, settled, truthOf } from "../known";
import type { Expression, Statement, Target } from "../syntax/tree";
import {
  ABSENT,
  choice,
  concat,
  constant,
  type Guard,
  list,
  mapping,
  NULL,
  nameOf,
  operation,
  type Scope,
  unknown,
  type Value,
} from "../values";
import {
  append,
  assuming,
  conditional,
  elementsOf,
  forEach,
  guardFor,
  holdsGoal,
  pick,
  repeated,
  setEntry,
  under,
} from "./guards";
import { withDefault } from "./members";
import { imported, ownValue } from "./scopes";
import type { Tracer } from "./tracer";

/** Statements and assignments. Running one gives the condition under which it leaves its block early. */

interface Frame {
  tracer: Tracer;
  scope: Scope;
  returns: { guards: readonly Guard[]; value: Value }[];
}

const [STAYS, LEAVES] = [constant(false), constant(true)];

/** Runs a function's or a module's statements, and gives what they return. */
export function run(tracer: Tracer, statements: readonly Statement[], scope: Scope): Value {
  const frame: Frame = { tracer, scope, returns: [] };
  const { guards } = tracer;
  block(frame, statements);
  // Code that returns a value on one path seldom means to fall off its end on another.
  const last = frame.returns.pop()?.value ?? NULL;
  return frame.returns.reduceRight((rest, each) => conditional(each.guards, guards, each.value, rest), last);
}

function block(frame: Frame, statements: readonly Statement[]): Value {
  const { tracer } = frame;
  return under(tracer, tracer.guards, () => {
    let leaves: Value = STAYS;
    for (const statement of statements) {
      tracer.fuel--;
      const returned = frame.returns.length;
      const exit = step(frame, statement);
      if (exit === LEAVES) return LEAVES;
      if (exit === STAYS) continue;
      leaves = leaves === STAYS ? exit : choice(leaves, leaves, exit);
      tracer.guards = [...tracer.guards, { ...guardFor(exit, false), passed: frame.returns.length > returned }];
    }
    return leaves;
  });
}

function step(frame: Frame, statement: Statement): Value {
  const { tracer, scope } = frame;
  switch (statement.kind) {
    case "expression":
      tracer.evaluate(statement.value, scope);
      return STAYS;
    case "if":
      return branch(frame, statement);
    case "loop": {
      const { target, over, body } = statement;
      const once = (item: Value): void => {
        if (target) assign(tracer, target, item, scope, true);
        block(frame, body);
      };
      // A loop that counts or waits is most often a retry, which sends the same request each time.
      const counts = over?.kind === "call" && over.callee.kind === "name" && over.callee.name === "range";
      if (over && !counts) forEach(tracer, tracer.evaluate(over, scope), once);
      else once(unknown("attempt"));
      return STAYS;
    }
    case "return": {
      const value = statement.value ? tracer.evaluate(statement.value, scope) : NULL;
      note(tracer, value);
      frame.returns.push({ guards: tracer.guards, value });
      return LEAVES;
    }
    case "delete":
      if (statement.place.kind === "member")
        assign(tracer, { kind: "place", place: statement.place }, ABSENT, scope, false);
      return STAYS;
    case "import-all":
      scope.stars.push(statement.from);
      return STAYS;
    case "field":
      return STAYS;
    default:
      return LEAVES;
  }
}

function branch(frame: Frame, { test: written, yes, no }: Extract<Statement, { kind: "if" }>): Value {
  const { tracer, scope } = frame;
  const raises = (statements: readonly Statement[]): boolean => statements.at(-1)?.kind === "raise";
  // A branch that raises sends no request, so the other is the one that counts.
  if (raises(yes) !== raises(no)) {
    const holds = truthOf(tracer.evaluate(written, scope), tracer.guards);
    return holds === raises(yes) ? LEAVES : block(frame, raises(yes) ? no : yes);
  }
  const test = tracer.evaluate(written, scope);
  const holds = truthOf(test, tracer.guards);
  if (holds !== undefined) return block(frame, holds ? yes : no);
  const ifYes = assuming(tracer, test, true, () => block(frame, yes));
  const ifNo = assuming(tracer, test, false, () => block(frame, no));
  if (ifYes === LEAVES && ifNo === STAYS) return test;
  return ifYes === STAYS && ifNo === LEAVES ? operation("not", [test]) : choice(test, ifYes, ifNo);
}

/** Remembers a text or a list that holds the goal. If no call is found, the largest of them is what is measured. */
function note(tracer: Tracer, given: Value): void {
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

export function evaluateAssignment(
  tracer: Tracer,
  node: Extract<Expression, { kind: "assignment" }>,
  scope: Scope,
): Value {
  const { target, value: written, declares = false } = node;
  const place = target.kind === "place" ? target.place : undefined;
  if (written.kind === "import" && place?.kind === "name") {
    scope.names.set(place.name, () => imported(tracer, written, scope.file));
    return NULL;
  }
  const value = tracer.evaluate(written, scope);
  if (!node.appends || !place) {
    assign(tracer, target, value, scope, declares);
    return value;
  }
  const old = tracer.evaluate(place, scope);
  const listed = pick(tracer, old);
  if (listed.kind === "list") for (const item of elementsOf(tracer, value)) append(tracer, listed, item);
  else if (place.kind === "name" && (isText(old) || isText(value))) {
    const owner = ownerOf(scope, place.name);
    const base = ownValue(owner, place.name) ?? old;
    const longer = concat(base, repeated(forLocals(tracer), bornOf(owner, place.name), value));
    owner.names.set(place.name, longer);
    note(tracer, longer);
  } else
    assign(tracer, target, isText(old) || isText(value) ? concat(old, value) : unknown(labelOf(place)), scope, false);
  return NULL;
}

/** No variable is read on a path that has returned, so such a path makes no assignment conditional. */
function forLocals({ guards }: Tracer): Guard[] {
  return guards.filter((guard) => !("test" in guard && guard.passed));
}

/** The guards under which each variable was last given a whole new value. Appending under further ones is conditional. */
const births = new WeakMap<Scope, Map<string, readonly Guard[]>>();

function bornOf(scope: Scope, name: string): readonly Guard[] {
  return births.get(scope)?.get(name) ?? scope.born;
}

function ownerOf(scope: Scope, name: string): Scope {
  for (let each: Scope | undefined = scope; each; each = each.parent) if (each.names.has(name)) return each;
  return scope;
}

function labelOf(place: Expression): string {
  return place.kind === "name"
    ? place.name
    : place.kind === "member" && place.key.kind === "literal"
      ? String(place.key.value)
      : "value";
}

export function assign(tracer: Tracer, target: Target, value: Value, scope: Scope, declares: boolean): void {
  if (target.kind === "parts") {
    for (const { key, target: inner, initial } of target.parts) {
      const part = key === undefined ? without(tracer, value, target.parts) : tracer.member(value, String(key));
      assign(tracer, inner, initial ? withDefault(part, tracer.evaluate(initial, scope)) : part, scope, declares);
    }
    return;
  }
  const { place } = target;
  note(tracer, value);
  if (place.kind === "name") {
    const owner = declares || scope.file.endsWith(".py") ? scope : ownerOf(scope, place.name);
    const old = declares || typeof owner.names.get(place.name) === "function" ? undefined : ownValue(owner, place.name);
    owner.names.set(place.name, old ? conditional(forLocals(tracer), owner.born, value, old) : value);
    const born = old ? bornOf(owner, place.name).filter((guard) => tracer.guards.includes(guard)) : tracer.guards;
    births.set(owner, (births.get(owner) ?? new Map()).set(place.name, born));
    const names = tracer.names.get(value) ?? [];
    if (value.kind !== "constant" && (names.length === 0 || (!declares && names.length < 2)))
      tracer.names.set(value, [...names, place.name]);
  } else if (place.kind === "member") {
    const [owner, key] = [pick(tracer, tracer.evaluate(place.of, scope)), tracer.evaluate(place.key, scope)];
    const name = key.kind === "constant" ? String(key.value) : knownText(key);
    if (name === undefined) {
      if (owner.kind === "mapping") owner.rest.push(unknown(labelOf(place.of)));
    } else if (owner.kind === "mapping") setEntry(tracer, owner, name, value);
    else if (owner.kind === "unknown") owner.members.set(name, value);
    else if (owner.kind === "list" && /^\d+$/.test(name))
      owner.items[Number(name)] = conditional(tracer.guards, owner.born, value, owner.items[Number(name)] ?? ABSENT);
  }
}

/** What `...rest` takes of an object. */
function without(tracer: Tracer, value: Value, parts: readonly { key: string | number | undefined }[]): Value {
  const whole = pick(tracer, settled(value, tracer.guards));
  if (whole.kind !== "mapping") return whole;
  const others = [...whole.entries].filter(([name]) => !parts.some(({ key }) => key === name));
  return { ...mapping(others, tracer.guards), rest: whole.rest };
}
