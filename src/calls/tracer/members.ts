import {
  type ClassValue,
  choice,
  constant,
  list,
  type Mapping,
  operation,
  type SymbolicValue,
  type Unknown,
  unknown,
} from "../values";
import { branchesOf, hasFewForks, isOneElement } from "../values/contents";
import { isNothing, isText, narrowed } from "../values/static";
import { attributeOf, bound, constructorOf, typeOfField, unknownInstanceOf } from "./classes";
import { pickBranch } from "./guards";
import { exportOf } from "./scopes";
import { settingOf } from "./stubs/files";
import type { Tracer } from "./tracer";

/** Reads attributes, keys and elements. A missing key gives an absent value, which `get` or a default can replace. */

export function member(tracer: Tracer, given: SymbolicValue, key: string): SymbolicValue {
  const whole = narrowed(given, tracer.guards);
  // Which of several records is meant may depend on the case, so the choice is kept.
  if (whole.kind === "choice" && isTable(whole)) return inEachBranch(tracer, whole, key, new Map());
  const owner = pickBranch(tracer, whole);
  switch (owner.kind) {
    case "module":
      return exportOf(tracer, owner, key);
    case "class":
      return bound(tracer, attributeOf(tracer, owner, key), owner) ?? unknown(`${owner.node.name}.${key}`);
    case "mapping":
      return entryOf(tracer, owner, key);
    case "closure":
      return /^(?:name|__name__)$/.test(key) ? constant(owner.node.name) : unknown(key);
    case "unknown":
      return memberOfUnknown(tracer, owner, key);
    case "list": {
      if (key === "length") return operation("len", [owner]);
      const at = Number(key);
      const passed = at < 0 ? owner.items.slice(at) : owner.items.slice(0, at + 1);
      const sure = passed.every(isOneElement);
      return (Number.isInteger(at) && sure && owner.items.at(at)) || unknown(`item ${key}`);
    }
    default:
      if (whole.kind === "operation" && /^-?\d+$/.test(key)) return operation("get", [whole, constant(key)]);
      // An enum's member stands for its value.
      if (key === "value") return whole;
      return key === "length" && isText(whole) ? operation("len", [whole]) : unknown(key);
  }
}

function isTable(value: SymbolicValue): boolean {
  const branches = branchesOf(value).filter((branch) => !isNothing(branch));
  return (
    branches.length > 1 &&
    branches.length <= 100 &&
    branches.every((branch) => branch.kind === "list" || (branch.kind === "mapping" && !branch.type))
  );
}

function inEachBranch(
  tracer: Tracer,
  value: SymbolicValue,
  key: string,
  done: Map<SymbolicValue, SymbolicValue>,
): SymbolicValue {
  const result =
    done.get(value) ??
    (value.kind === "choice"
      ? choice(value.test, inEachBranch(tracer, value.yes, key, done), inEachBranch(tracer, value.no, key, done))
      : isNothing(value)
        ? value
        : member(tracer, value, key));
  done.set(value, result);
  return result;
}

function entryOf(tracer: Tracer, owner: Mapping, key: string): SymbolicValue {
  const own = owner.entries.get(key);
  if (own) return narrowed(own, tracer.guards);
  const inherited = owner.type && bound(tracer, attributeOf(tracer, owner.type, key), owner);
  const [rest] = owner.rest;
  if (inherited && (!rest || inherited.kind === "closure")) return inherited;
  if (!owner.type) return rest ? memberOfUnknown(tracer, rest, key) : { kind: "absent" };
  const value = unknown(key, {
    defaultValue: inherited?.kind === "list" && inherited.items.length === 0 ? undefined : inherited,
    type: typeOfField(tracer, owner.type, key),
  });
  owner.entries.set(key, value);
  return value;
}

function memberOfUnknown(tracer: Tracer, owner: Unknown, key: string): SymbolicValue {
  const made = owner.library && owner.args;
  const value =
    owner.members.get(key) ??
    (made
      ? (optionOf(made.named, key) ??
        made.items.flatMap((item) => (item.kind === "mapping" && optionOf(item, key)) || [])[0])
      : undefined) ??
    (owner.type && memberOfTyped(tracer, owner, owner.type, key)) ??
    settingOf(tracer, owner, key) ??
    (key === "length" ? operation("len", [owner]) : plainMember(tracer, owner, key));
  owner.members.set(key, value);
  return value;
}

/** A library's object is assumed to expose these arguments of its constructor as attributes of the same names. */
function optionOf({ entries }: Mapping, key: string): SymbolicValue | undefined {
  return /^(?:instructions|tools|handoffs|name|content)$/.test(key) ? entries.get(key) : undefined;
}

function plainMember({ names }: Tracer, owner: Unknown, key: string, more: Partial<Unknown> = {}): Unknown {
  const label = owner.library && !owner.of ? key : `${names.get(owner)?.[0] ?? owner.label}.${key}`;
  return unknown(label, { of: owner, key, library: owner.library, perItemOf: owner.perItemOf, ...more });
}

/** A member of an unknown with a type annotation. The class gives the methods, and the defaults of the fields. */
function memberOfTyped(tracer: Tracer, owner: Unknown, type: ClassValue, key: string): SymbolicValue | undefined {
  const built = constructorOf(tracer, type) && unknownInstanceOf(tracer, type);
  const value = built ? entryOf(tracer, built, key) : bound(tracer, attributeOf(tracer, type, key), owner);
  if (!value) return plainMember(tracer, owner, key, { type: typeOfField(tracer, type, key) });
  if (value.kind === "list" && value.items.length === 0) return plainMember(tracer, owner, key);
  return value.kind === "constant" || (value.kind === "sourceText" && !built)
    ? plainMember(tracer, owner, key, { defaultValue: value })
    : value;
}

/** A value with the default that a parameter, a destructuring or `get` gives it. */
export function withDefault(value: SymbolicValue, initial: SymbolicValue): SymbolicValue {
  if (value.kind === "absent") return initial;
  if (value.kind === "choice" && branchesOf(value).some(({ kind }) => kind === "absent") && hasFewForks(value))
    return choice(value.test, withDefault(value.yes, initial), withDefault(value.no, initial));
  if (value.kind === "unknown" && !value.args && !isNothing(initial)) value.defaultValue ??= initial;
  return value;
}

/** `table[key]`, where the key is known only at run time. */
export function lookedUp(
  tracer: Tracer,
  given: SymbolicValue,
  key: SymbolicValue,
  otherwise: SymbolicValue | undefined,
): SymbolicValue | undefined {
  const table = pickBranch(tracer, given);
  const entries = table.kind === "mapping" && table.rest.length === 0 ? [...table.entries] : [];
  const last = otherwise ?? entries.pop()?.[1];
  if (!last || entries.length > 100 || table.kind !== "mapping") return undefined;
  return entries.reduceRight((no, [name, value]) => choice(operation("==", [key, constant(name)]), value, no), last);
}

export function pairsOf(tracer: Tracer, { entries }: Mapping): SymbolicValue {
  return list(
    [...entries].map(([key, value]) => list([constant(key), value])),
    tracer.guards,
  );
}
