import { literally } from "../../prompts/literals/escapes";
import { isPython } from "../../prompts/source-code/languages";
import { boundBy } from "../syntax/tree";
import {
  type CallArguments,
  type ClassValue,
  type Closure,
  type LexicalScope,
  type Mapping,
  mapping,
  nameOf,
  positionalArguments,
  type SymbolicValue,
  spread,
  unknown,
} from "../values";
import { containsProse } from "../values/contents";
import { staticValue } from "../values/static";
import { pickBranch, withGuards } from "./guards";
import { unknownArgumentsFor } from "./parameters";
import { ownValue, scopeIn } from "./scopes";
import { type CallPosition, definitionSite, type Tracer } from "./tracer";

/** Classes and their instances. */

function bodyOf(tracer: Tracer, type: ClassValue): LexicalScope {
  if (type.body) return type.body;
  const body = withGuards(tracer, type.scope.createdUnder, () => scopeIn(tracer, type.scope));
  type.body = body;
  withGuards(tracer, body.createdUnder, () => tracer.run(type.node.body, body));
  for (const value of body.names.values()) {
    if (typeof value === "function" || value.kind !== "closure") continue;
    // A method sees the names around its class, and not the class's own.
    Object.assign(value, { owner: type, scope: type.scope });
    tracer.uncalled.delete(value);
  }
  return body;
}

export function basesOf(tracer: Tracer, { node, scope }: ClassValue): SymbolicValue[] {
  // `Base[T]` is `Base`.
  const plain = node.bases.map((base) => (base.kind === "member" && base.key.kind !== "literal" ? base.of : base));
  return plain.map((base) => pickBranch(tracer, tracer.evaluate(base, scope)));
}

/** A class, then the project's classes that it derives from. */
export function lineageOf(tracer: Tracer, type: ClassValue, seen: ClassValue[] = []): ClassValue[] {
  if (!seen.includes(type) && seen.push(type))
    for (const base of basesOf(tracer, type)) if (base.kind === "class") lineageOf(tracer, base, seen);
  return seen;
}

/** A class's attribute, own or inherited. With `above`, only the bases are searched, as `super` does. */
export function attributeOf(tracer: Tracer, type: ClassValue, key: string, above = false): SymbolicValue | undefined {
  const own = above ? undefined : ownValue(bodyOf(tracer, type), key);
  if (own) return own;
  for (const base of lineageOf(tracer, type).slice(1)) {
    const value = ownValue(bodyOf(tracer, base), key);
    if (value) return value;
  }
  return undefined;
}

export function typeOfField(tracer: Tracer, type: ClassValue, key: string): ClassValue | undefined {
  const field = type.node.body.find((each) => each.kind === "field" && each.name === key);
  const value = field?.kind === "field" && field.type ? tracer.evaluate(field.type, type.scope) : undefined;
  return value?.kind === "class" ? value : undefined;
}

function isDecorated({ node }: Closure, pattern: RegExp): boolean {
  return node.decorators.some((each) =>
    pattern.test(
      each.kind === "name"
        ? each.name
        : each.kind === "member" && each.key.kind === "literal"
          ? String(each.key.value)
          : "",
    ),
  );
}

/** Binds an attribute to its owner: a method gets its `self`, and a property is evaluated. */
export function bound(
  tracer: Tracer,
  value: SymbolicValue | undefined,
  owner: SymbolicValue,
): SymbolicValue | undefined {
  if (value?.kind !== "closure" || !value.owner || isDecorated(value, /^staticmethod$/)) return value;
  const type = owner.kind === "mapping" || owner.kind === "unknown" ? owner.type : owner;
  if (isDecorated(value, /^classmethod$/)) return { ...value, self: type };
  if (owner.kind === "class" && isPython(value.scope.file)) return value;
  const method = { ...value, self: owner };
  const at = definitionSite(value);
  return isDecorated(value, /property$/) ? tracer.invoke(method, positionalArguments(), at) : method;
}

export function constructorOf(tracer: Tracer, type: ClassValue): Closure | undefined {
  const found = attributeOf(tracer, type, isPython(type.scope.file) ? "__init__" : "constructor");
  return found?.kind === "closure" ? found : undefined;
}

export function instantiate(
  tracer: Tracer,
  type: ClassValue,
  args: CallArguments,
  at: CallPosition,
  instance: Mapping = mapping([], tracer.guards),
): Mapping {
  instance.type = type;
  const initializer = constructorOf(tracer, type);
  if (initializer) {
    tracer.invoke({ ...initializer, self: instance }, args, at);
    return instance;
  }
  // A dataclass or a Pydantic model takes its fields as arguments.
  const fields = type.node.body.flatMap((each) => (each.kind === "field" ? each.name : (boundBy(each)?.name ?? [])));
  for (const [index, item] of args.items.entries()) instance.entries.set(fields[index] ?? String(index), item);
  for (const [key, value] of args.named.entries) instance.entries.set(key, value);
  instance.rest.push(...args.named.rest);
  const readsEnvironment = (base: SymbolicValue): boolean => base.kind === "unknown" && nameOf(base) === "BaseSettings";
  if (lineageOf(tracer, type).some((each) => basesOf(tracer, each).some(readsEnvironment)))
    instance.rest.push(unknown("the environment"));
  return instance;
}

/** An instance of which only the class is known, as it may be at any time after its construction. */
export function unknownInstanceOf(tracer: Tracer, type: ClassValue): Mapping {
  const cached = tracer.instances.get(type);
  if (cached) return cached;
  const instance = mapping();
  tracer.instances.set(type, instance);
  const at = definitionSite(type);
  withGuards(tracer, [], () => {
    const initializer = constructorOf(tracer, type);
    const args = initializer ? unknownArgumentsFor(tracer, { ...initializer, self: instance }) : positionalArguments();
    if (!initializer && type.node.body.some(({ kind }) => kind === "field")) args.named.rest.push(unknown("self"));
    instantiate(tracer, type, args, at, instance);
    forgetChangeable(tracer, type, instance, initializer);
  });
  return instance;
}

/** Makes an attribute unknown if a method other than the constructor assigns it or adds to it. */
function forgetChangeable(tracer: Tracer, type: ClassValue, instance: Mapping, initializer: Closure | undefined): void {
  const code = lineageOf(tracer, type)
    .flatMap(({ node, scope }) =>
      node.body
        .filter((each) => boundBy(each)?.value.start !== initializer?.node.start)
        .map(({ start, end }) => tracer.project.read(scope.file)?.slice(start, end)),
    )
    .join("\n");
  for (const [key, value] of instance.entries) {
    const uses = (after: string): RegExpExecArray[] => [
      ...code.matchAll(new RegExp(`\\b(?:self|this)\\.${literally(key)}${after}`, "g")),
    ];
    if (value.kind === "list" && uses("\\.(?:append|extend|push)\\(").length > 0)
      value.items.push(spread(unknown(key)));
    else if (uses("(?:\\s*:[^=\\n]+)?\\s*\\+?=(?!=)").length > 0 && !containsProse(value) && value.kind !== "mapping") {
      const initial = staticValue(value);
      const isUnset = initial !== undefined && (!initial || JSON.stringify(initial) === "[]");
      instance.entries.set(key, unknown(key, { defaultValue: isUnset ? undefined : value }));
    } else if (value.kind === "mapping")
      for (const [, inner = ""] of uses(`\\[["'](\\w+)["']\\]\\s*=(?!=)`))
        value.entries.set(inner, unknown(inner, { defaultValue: value.entries.get(inner) }));
  }
}
