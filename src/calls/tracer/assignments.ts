import { isPython } from "../../prompts/source-code/languages";
import type { AssignmentTarget, SourceExpression } from "../syntax/tree";
import {
  ABSENT,
  concat,
  constant,
  type Guard,
  type Join,
  type LexicalScope,
  mapping,
  NULL,
  type SymbolicValue,
  unknown,
} from "../values";
import { isText, narrowed, staticText } from "../values/static";
import { addTo, append, elementsOf, guarded, loopItem, pickBranch, repeated, setEntry, withGuards } from "./guards";
import { withDefault } from "./members";
import { observeValue } from "./observations";
import { imported, ownValue } from "./scopes";
import type { Tracer } from "./tracer";

/** Assignments, and appending with `+=`. */

export function evaluateAssignment(
  tracer: Tracer,
  node: Extract<SourceExpression, { kind: "assignment" }>,
  scope: LexicalScope,
): SymbolicValue {
  const { target, value: written, declares = false } = node;
  const place = target.kind === "place" ? target.place : undefined;
  if (written.kind === "import" && place?.kind === "name") {
    scope.names.set(place.name, () => imported(tracer, written, scope.file));
    return NULL;
  }
  const value = tracer.evaluate(written, scope);
  if (place && node.appends) {
    addAssign(tracer, place, value, scope);
    return NULL;
  }
  const suffix = place?.kind === "name" && !declares ? suffixOf(value, tracer.evaluate(place, scope)) : undefined;
  if (place && suffix && loopItem(tracer)) addAssign(tracer, place, suffix, scope);
  else assign(tracer, target, value, scope, declares);
  if (suffix) tracer.appended.push(suffix);
  return value;
}

/** What `text = text + more` adds to the text. */
function suffixOf(value: SymbolicValue, old: SymbolicValue): SymbolicValue | undefined {
  if (value.kind === "sourceText") {
    const startsWithOld =
      value.holes[0] === old && value.slot.text.startsWith(value.slot.interpolations[0]?.token ?? "");
    return startsWithOld ? { ...value, holes: value.holes.with(0, constant("")) } : undefined;
  }
  const [first, ...rest] = isConcatenation(value) ? value.items : [];
  const start = first === old ? concat() : first && suffixOf(first, old);
  return start && concat(start, ...rest);
}

function isConcatenation(value: SymbolicValue): value is Join {
  return value.kind === "join" && value.separator.kind === "constant" && value.separator.value === "";
}

function addAssign(tracer: Tracer, place: SourceExpression, value: SymbolicValue, scope: LexicalScope): void {
  const old = tracer.evaluate(place, scope);
  const listed = pickBranch(tracer, old);
  const target: AssignmentTarget = { kind: "place", place };
  tracer.appended.push(value);
  if (listed.kind === "list") for (const item of [...elementsOf(tracer, value)]) append(tracer, listed, item);
  else if (!isText(old) && !isText(value)) assign(tracer, target, unknown(labelOf(place)), scope, false);
  else if (place.kind === "name") {
    const owner = ownerOf(scope, place.name);
    const more = repeated(forLocals(tracer), guardsAtCreation(owner, place.name), value);
    const longer = extended(ownValue(owner, place.name) ?? old, more);
    owner.names.set(place.name, longer);
    observeValue(tracer, longer);
  } else {
    const owner = place.kind === "member" ? pickBranch(tracer, tracer.evaluate(place.of, scope)) : undefined;
    const createdUnder = owner?.kind === "mapping" && loopItem(tracer) ? owner.createdUnder : tracer.guards;
    const longer = extended(old, repeated(tracer.guards, createdUnder, value));
    withGuards(tracer, createdUnder, () => assign(tracer, target, longer, scope, false));
  }
}

function extended(text: SymbolicValue, more: SymbolicValue): SymbolicValue {
  const items = isConcatenation(text) ? [...text.items] : [];
  const before = items.length;
  addTo(items, more);
  return items.length === before ? concat(...items) : concat(text, more);
}

/** The guards that apply to local variables. An early return is not among them: no variable is read after a return. */
function forLocals({ guards }: Tracer): Guard[] {
  return guards.filter((guard) => !("test" in guard && guard.passed));
}

/** The guards under which each variable was last assigned. Appending under any further guard is conditional. */
const creationGuards = new WeakMap<LexicalScope, Map<string, readonly Guard[]>>();

function guardsAtCreation(scope: LexicalScope, name: string): readonly Guard[] {
  return creationGuards.get(scope)?.get(name) ?? scope.createdUnder;
}

function ownerOf(scope: LexicalScope, name: string): LexicalScope {
  for (let each: LexicalScope | undefined = scope; each; each = each.parent) if (each.names.has(name)) return each;
  return scope;
}

/** Python assigns within the function unless told otherwise, and JavaScript where the name is declared. */
function isLocal({ file, outer }: LexicalScope, name: string): boolean {
  return isPython(file) && !outer?.includes(name);
}

function labelOf(place: SourceExpression): string {
  return place.kind === "name"
    ? place.name
    : place.kind === "member" && place.key.kind === "literal"
      ? String(place.key.value)
      : "value";
}

export function assign(
  tracer: Tracer,
  target: AssignmentTarget,
  value: SymbolicValue,
  scope: LexicalScope,
  declares: boolean,
): void {
  if (target.kind === "parts") {
    for (const { key, target: inner, initial } of target.parts) {
      const part = key === undefined ? without(tracer, value, target.parts) : tracer.member(value, String(key));
      assign(tracer, inner, initial ? withDefault(part, tracer.evaluate(initial, scope)) : part, scope, declares);
    }
    return;
  }
  const { place } = target;
  observeValue(tracer, value);
  if (place.kind === "name") {
    const owner = declares || isLocal(scope, place.name) ? scope : ownerOf(scope, place.name);
    const old = declares || typeof owner.names.get(place.name) === "function" ? undefined : ownValue(owner, place.name);
    owner.names.set(place.name, old ? guarded(forLocals(tracer), owner.createdUnder, value, old) : value);
    const createdUnder = old
      ? guardsAtCreation(owner, place.name).filter((guard) => tracer.guards.includes(guard))
      : tracer.guards;
    creationGuards.set(owner, (creationGuards.get(owner) ?? new Map()).set(place.name, createdUnder));
    const names = tracer.names.get(value) ?? [];
    if (value.kind !== "constant" && (names.length === 0 || (!declares && names.length < 2)))
      tracer.names.set(value, [...names, place.name]);
  } else if (place.kind === "member") {
    const [owner, key] = [pickBranch(tracer, tracer.evaluate(place.of, scope)), tracer.evaluate(place.key, scope)];
    const name = key.kind === "constant" ? String(key.value) : staticText(key);
    if (name === undefined) {
      if (owner.kind === "mapping") owner.rest.push(unknown(labelOf(place.of)));
    } else if (owner.kind === "mapping") setEntry(tracer, owner, name, value);
    else if (owner.kind === "unknown") owner.members.set(name, value);
    else if (owner.kind === "list" && /^\d+$/.test(name))
      owner.items[Number(name)] = guarded(
        tracer.guards,
        owner.createdUnder,
        value,
        owner.items[Number(name)] ?? ABSENT,
      );
  }
}

/** What `...rest` takes of an object. */
function without(
  tracer: Tracer,
  value: SymbolicValue,
  parts: readonly { key: string | number | undefined }[],
): SymbolicValue {
  const whole = pickBranch(tracer, narrowed(value, tracer.guards));
  if (whole.kind !== "mapping") return whole;
  const others = [...whole.entries].filter(([name]) => !parts.some(({ key }) => key === name));
  return { ...mapping(others, tracer.guards), rest: whole.rest };
}
