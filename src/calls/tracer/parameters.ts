import { isPython } from "../../prompts/source-code/languages";
import { nameIn, type Parameter } from "../syntax/tree";
import {
  type CallArguments,
  type Closure,
  type LexicalScope,
  list,
  mapping,
  NULL,
  type SymbolicValue,
  type Unknown,
  unknown,
} from "../values";
import type { Tracer } from "./tracer";

/** How a call's arguments reach a function's parameters. */

/** The parameters that a caller fills: in Python, all but `self`. */
export function parametersOf(closure: Closure): Parameter[] {
  return closure.node.parameters.slice(closure.self && isPython(closure.scope.file) ? 1 : 0);
}

/** Unknown arguments for a function, with the names, types and defaults of its parameters. */
export function unknownArgumentsFor(tracer: Tracer, closure: Closure): CallArguments {
  const items = parametersOf(closure)
    .filter(({ rest }) => !rest)
    .map(({ target, initial, type, contextType }): Unknown => {
      const named = type && tracer.evaluate(type, closure.scope);
      const context = contextType && tracer.evaluate(contextType, closure.scope);
      const members =
        context?.kind === "class"
          ? ["context", "deps"].map((key) => [key, unknown(key, { type: context })] as const)
          : [];
      return unknown(nameIn(target) ?? "options", {
        members: new Map(members),
        defaultValue: initial && target.kind === "place" ? tracer.evaluate(initial, closure.scope) : undefined,
        type: named?.kind === "class" ? named : undefined,
      });
    });
  const keywords = closure.node.parameters.filter(({ rest }) => rest === "entries");
  return { items, named: { ...mapping(), rest: keywords.map(({ target }) => unknown(nameIn(target) ?? "options")) } };
}

export function bindParameters(
  tracer: Tracer,
  closure: Closure,
  { items, named }: CallArguments,
  scope: LexicalScope,
): void {
  const { self, owner, node } = closure;
  const [first] = node.parameters;
  if (self && isPython(closure.scope.file) && first) tracer.assign(first.target, self, scope, true);
  if (self) scope.names.set("this", self);
  if (owner) scope.names.set("__class__", owner);

  const [positional, keywords] = [[...items], new Map(named.entries)];
  for (const { target, initial, rest } of parametersOf(closure)) {
    const name = nameIn(target) ?? "";
    const given = (): SymbolicValue | undefined => {
      if (rest === "items") return list(positional.splice(0), tracer.guards);
      if (rest === "entries") return { ...mapping(keywords, tracer.guards), rest: [...named.rest] };
      return positional.shift() ?? keywords.get(name);
    };
    const value = given();
    keywords.delete(name);
    const missing = !value || value.kind === "absent" || (!isPython(closure.scope.file) && value === NULL);
    const fallback = (): SymbolicValue =>
      initial ? tracer.evaluate(initial, scope) : named.rest.length > 0 ? unknown(name) : NULL;
    const taken = missing ? fallback() : value;
    // This bypasses `assign`, since a parameter's name says nothing about where the value came from.
    if (target.kind === "place") scope.names.set(name, taken);
    else tracer.assign(target, taken, scope, true);
  }
}
