import { isPython } from "../../../prompts/source-code/languages";
import {
  ABSENT,
  type CallArguments,
  concat,
  constant,
  list,
  type Mapping,
  NULL,
  operation,
  pathOf,
  type SymbolicValue,
  spread,
} from "../../values";
import { branchesOf, containsProse } from "../../values/contents";
import { isNothing, isText, narrowed, staticText, staticValue } from "../../values/static";
import { elementsOf, merge, pickBranch, setEntry, snapshot } from "../guards";
import { lookedUp, pairsOf, withDefault } from "../members";
import type { CallPosition, MethodCall, Tracer } from "../tracer";
import { fileAt, textIn } from "./files";
import { changeList, ofSequence } from "./lists";
import { replaced } from "./templates";

/**
 * Stubs for the methods of strings and dictionaries. Each function returns `undefined` for a method that it does not
 * handle.
 */

const TEXT_OPERATORS: Record<string, string> = {
  trim: "strip",
  trimStart: "lstrip",
  trimEnd: "rstrip",
  toLowerCase: "lower",
  toUpperCase: "upper",
  startsWith: "startswith",
  endsWith: "endswith",
  repeat: "*",
  ...Object.fromEntries(
    "strip lstrip rstrip lower upper title capitalize startswith endswith split rsplit"
      .split(" ")
      .map((name) => [name, name]),
  ),
};

export function callBuiltIn(tracer: Tracer, { receiver, key, args, at }: MethodCall): SymbolicValue | undefined {
  const owner = pickBranch(tracer, receiver);
  if (owner.kind === "module" || owner.kind === "class" || (owner.kind === "mapping" && owner.type)) return undefined;
  if (owner.kind === "mapping")
    return owner.entries.has(key) && !isPython(at.file) ? undefined : ofDictionary(tracer, owner, key, args);
  if (/^(?:read|read_text|exists|is_file)$/.test(key) && !(owner.kind === "unknown" && pathOf(owner) === "os.path")) {
    const file = fileAt(tracer, receiver, at);
    return file === undefined ? undefined : key.startsWith("read") ? textIn(tracer, file) : constant(true);
  }
  // A library's own function may have the name of a method, as `path.join` does.
  const isFunction =
    owner.kind === "unknown" &&
    owner.library &&
    !pathOf(owner).includes("(") &&
    !/env/.test(owner.label) &&
    key !== "get";
  if (isFunction || (owner.kind === "unknown" && owner.type)) return undefined;
  const changed = owner.kind === "list" ? changeList(tracer, owner, key, args, at) : undefined;
  return (
    changed ??
    ofText(tracer, receiver, key, args, at) ??
    ofSequence(tracer, receiver, key, args, at) ??
    ofUnknown(tracer, owner, key, args, at)
  );
}

function ofText(
  tracer: Tracer,
  text: SymbolicValue,
  key: string,
  { items, named }: CallArguments,
  at: CallPosition,
): SymbolicValue | undefined {
  const python = isPython(at.file);
  const [first = NULL, second] = items;
  const operator = Object.hasOwn(TEXT_OPERATORS, key) ? TEXT_OPERATORS[key] : undefined;
  // The result of splitting a prompt does not count as the prompt.
  if (operator?.endsWith("split") && containsProse(text)) return undefined;
  if (operator) return operation(operator, [text, ...items, ...named.entries.values()], python);
  if (key === "includes") return operation("in", [first, text], python);
  if (/^(?:toString|decode|valueOf)$/.test(key) && isText(text)) return text;
  if (key === "concat" && isText(text)) return concat(text, ...items);
  if (/^(?:slice|substring)$/.test(key) && !containsProse(text) && pickBranch(tracer, text).kind !== "list") {
    if (!second) return operation("tail", [text, first], python);
    if (staticValue(first) === 0) return operation("head", [text, second], python);
  }
  if (key === "join" && python && isText(text))
    return { kind: "join", separator: text, items: [...elementsOf(tracer, first)] };
  if (!/^replace(?:All)?$/.test(key) || !second) return undefined;
  const isOnce = python ? staticValue(items[2] ?? named.entries.get("count")) === 1 : key === "replace";
  return replaced(tracer, text, first, second, !isOnce);
}

function ofDictionary(
  tracer: Tracer,
  owner: Mapping,
  key: string,
  { items, named }: CallArguments,
): SymbolicValue | undefined {
  const [first = NULL, second] = items;
  const name = staticText(first);
  switch (key) {
    case "get":
    case "pop":
    case "setdefault": {
      if (name === undefined) return lookedUp(tracer, owner, first, second ?? NULL);
      const value = withDefault(tracer.member(owner, name), second ?? NULL);
      if (key !== "get") setEntry(tracer, owner, name, key === "pop" ? ABSENT : value);
      return value;
    }
    case "update":
      for (const each of [...items, named]) merge(tracer, owner, each);
      return NULL;
    case "copy":
      return snapshot(owner, tracer.guards, 1);
    case "items":
      return owner.rest.length > 0 && owner.entries.size === 0 ? undefined : pairsOf(tracer, owner);
    case "keys":
      return list([...owner.entries.keys()].map(constant), tracer.guards);
    case "values":
      return list([...owner.entries.values(), ...owner.rest.map(spread)], tracer.guards);
    default:
      return undefined;
  }
}

function ofUnknown(
  tracer: Tracer,
  owner: SymbolicValue,
  key: string,
  { items }: CallArguments,
  at: CallPosition,
): SymbolicValue | undefined {
  const [first, second] = items.map((item) => narrowed(item, tracer.guards));
  if (owner.kind !== "unknown" || !isPython(at.file)) return undefined;
  if (key === "copy") return owner;
  const name = key === "get" ? staticText(first?.kind === "unknown" ? first.defaultValue : first) : undefined;
  if (name === undefined) return undefined;
  const isBlank =
    !second || branchesOf(second).every(isNothing) || (second.kind === "mapping" && second.entries.size === 0);
  const field = tracer.member(owner, name);
  if (isBlank && field.kind === "unknown") field.blank ??= second?.kind === "mapping" ? {} : null;
  return withDefault(field, isBlank ? NULL : second);
}
