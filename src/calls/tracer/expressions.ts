import { isPython } from "../../prompts/source-code/languages";
import type { ExpressionOf, SourceExpression, SyntaxItem } from "../syntax/tree";
import {
  ABSENT,
  type CallArguments,
  type Closure,
  choice,
  concat,
  constant,
  isLibraryInstance,
  type LexicalScope,
  list,
  mapping,
  NULL,
  operation,
  type SourceText,
  type SymbolicValue,
  type Unknown,
  unknown,
} from "../values";
import { branchesOf, hasFewForks, mayBeList } from "../values/contents";
import { isOperation } from "../values/operations";
import { isNothing, isText, narrowed, staticValue } from "../values/static";
import { evaluateAssignment } from "./assignments";
import { callMethod, callSuper } from "./calls";
import { branchOn, collect, containsPrompt, elementsOf, loopItem, merge, pickBranch } from "./guards";
import { lookedUp } from "./members";
import { imported, lookUp, scopeIn } from "./scopes";
import { percentFilled, piped } from "./stubs/templates";
import type { CallPosition, Tracer } from "./tracer";

export function evaluate(tracer: Tracer, node: SourceExpression, scope: LexicalScope): SymbolicValue {
  const inner = (expression: SourceExpression): SymbolicValue => evaluate(tracer, expression, scope);
  switch (node.kind) {
    case "literal":
      return node.value === null ? NULL : constant(node.value);
    case "pattern":
      return { kind: "pattern", source: node.source, flags: node.flags };
    case "string": {
      const holes = node.holes.map((hole, at) =>
        hole ? inner(hole) : unknown(node.slot.interpolations[at]?.expression ?? ""),
      );
      const sourceText: SourceText = { kind: "sourceText", file: scope.file, slot: node.slot, holes };
      tracer.observed.sourceTexts.set(`${scope.file}:${node.slot.start}`, sourceText);
      return sourceText;
    }
    case "name":
      return narrowed(lookUp(tracer, scope, node.name) ?? unknown(node.name), tracer.guards);
    case "member":
      return indexed(tracer, node, scope);
    case "call":
      return call(tracer, node, scope);
    case "list":
      return { ...list(argumentsOf(tracer, node.items, scope).items, tracer.guards), isTuple: node.isTuple };
    case "map":
      return Object.assign(argumentsOf(tracer, node.items, scope).named, {
        site: { file: scope.file, start: node.start },
      });
    case "operation":
      return operated(tracer, node, scope);
    case "conditional":
      return branchOn(
        tracer,
        inner(node.test),
        () => inner(node.yes),
        () => inner(node.no),
      );
    case "comprehension":
      return collect(tracer, inner(node.over), (item) => {
        const own = scopeIn(tracer, scope);
        tracer.assign(node.target, item, own, true);
        const element = (): SymbolicValue => evaluate(tracer, node.element, own);
        return node.test ? branchOn(tracer, evaluate(tracer, node.test, own), element, () => ABSENT) : element();
      });
    case "assignment":
      return evaluateAssignment(tracer, node, scope);
    case "function":
      return defined(tracer, node, scope);
    case "class":
      return { kind: "class", node, scope };
    case "import":
      return imported(tracer, node, scope.file);
    case "other":
      for (const part of node.parts) inner(part);
      return opaque(tracer, node, scope);
  }
}

function codeOf({ project }: Tracer, { start, end }: SourceExpression, { file }: LexicalScope): string {
  return (project.read(file) ?? "").slice(start, Math.min(end, start + 200)).replace(/\s+/g, " ");
}

function opaque(tracer: Tracer, node: SourceExpression, scope: LexicalScope): SymbolicValue {
  return unknown(codeOf(tracer, node, scope), { perItemOf: loopItem(tracer) });
}

function defined(tracer: Tracer, node: ExpressionOf<"function">, scope: LexicalScope): Closure {
  const closure: Closure = { kind: "closure", node, scope };
  tracer.uncalled.add(closure);
  for (const written of node.decorators) {
    // A decorator that is an object's method, such as `@agent.tool`, registers the function with that object.
    const method = written.kind === "call" ? written.callee : written;
    if (method.kind !== "member" || method.key.kind !== "literal") continue;
    const owner = pickBranch(tracer, evaluate(tracer, method.of, scope));
    if (owner.kind === "unknown")
      owner.decorated = [...(owner.decorated ?? []), { method: String(method.key.value), closure }];
  }
  return closure;
}

function indexed(tracer: Tracer, node: ExpressionOf<"member">, scope: LexicalScope): SymbolicValue {
  const [owner, key] = [evaluate(tracer, node.of, scope), evaluate(tracer, node.key, scope)];
  const name = staticValue(key);
  if (name !== undefined) return tracer.member(owner, String(name));
  const element = key.kind === "unknown" && key.positionOf && elementAt(tracer, owner, key.positionOf);
  if (element) return element;
  // `Agent[Context]` is `Agent`.
  const isGeneric =
    owner.kind === "class" || (owner.kind === "unknown" && owner.library && /^[A-Z]/.test(owner.key ?? ""));
  if (isGeneric) return owner;
  const defaultValue = key.kind === "unknown" && owner.kind === "unknown" ? staticValue(key.defaultValue) : undefined;
  if (defaultValue !== undefined) return tracer.member(owner, String(defaultValue));
  return lookedUp(tracer, owner, key, undefined) ?? opaque(tracer, node, scope);
}

/** `list[i]`, within a loop over the positions of that list. */
function elementAt({ guards }: Tracer, owner: SymbolicValue, item: Unknown): SymbolicValue | undefined {
  if (guards.some((guard) => "item" in guard && guard.item === item && guard.over === owner)) return item;
  const each = owner.kind === "list" && owner.items.find((own) => own.kind === "each" && own.item === item);
  return each && each.kind === "each" ? (each.body ?? item) : undefined;
}

function argumentsOf(tracer: Tracer, written: readonly SyntaxItem[], scope: LexicalScope): CallArguments {
  const args: CallArguments = { items: [], named: mapping([], tracer.guards) };
  for (const { key, value: expression, spread } of written) {
    const value = evaluate(tracer, expression, scope);
    const name = key && staticValue(evaluate(tracer, key, scope));
    if (spread === "items") args.items.push(...elementsOf(tracer, value));
    else if (spread === "entries") spreadEntries(tracer, args, value);
    else if (!key) args.items.push(value);
    else if (name === undefined) args.named.rest.push(unknown(codeOf(tracer, key, scope)));
    else args.named.entries.set(String(name), value);
  }
  return args;
}

/** `...(test && { key })` adds its keys only where the test holds. */
function spreadEntries(tracer: Tracer, args: CallArguments, value: SymbolicValue): void {
  const side = (branch: SymbolicValue) => (): SymbolicValue => {
    if (value.kind !== "choice" || branch !== value.test || branch === value.yes) merge(tracer, args.named, branch);
    return NULL;
  };
  if (value.kind === "choice" && branchesOf(value).length === 2)
    branchOn(tracer, value.test, side(value.yes), side(value.no));
  else merge(tracer, args.named, value);
}

function call(tracer: Tracer, node: ExpressionOf<"call">, scope: LexicalScope): SymbolicValue {
  const { callee } = node;
  const at: CallPosition = { file: scope.file, start: node.start, label: codeOf(tracer, node, scope) };
  if (/^(?:await )?(?:self\.|this\.|get_)?(?:_?logg?(?:er|ing)?|console)(?:\(\))?[.(]/.test(at.label)) return NULL;
  const args = (): CallArguments => argumentsOf(tracer, node.items, scope);
  const isSuper = (each: SourceExpression): boolean =>
    each.kind === "call" ? isSuper(each.callee) : each.kind === "name" && each.name === "super";
  if (callee.kind === "name" && isSuper(callee)) return callSuper(tracer, "constructor", args(), scope, at);
  if (callee.kind !== "member" || callee.key.kind !== "literal")
    return tracer.invoke(evaluate(tracer, callee, scope), args(), at);
  const key = String(callee.key.value);
  if (isSuper(callee.of)) return callSuper(tracer, key, args(), scope, at);
  return callMethod(tracer, evaluate(tracer, callee.of, scope), key, args(), at);
}

function operated(tracer: Tracer, node: ExpressionOf<"operation">, scope: LexicalScope): SymbolicValue {
  const {
    operator,
    operands: [first, second],
  } = node;
  const python = isPython(scope.file);
  const left = first ? evaluate(tracer, first, scope) : NULL;
  const later = (): SymbolicValue => (second ? evaluate(tracer, second, scope) : NULL);
  if (operator === "or") return branchOn(tracer, left, () => left, later);
  if (operator === "and") return branchOn(tracer, left, later, () => left);
  if (operator === "??") return branchOn(tracer, isNull(left), later, () => left);
  if (operator === "keys" && pickBranch(tracer, left).kind === "mapping") return pickBranch(tracer, left);
  if (!second) return operation(operator, [left], python);

  const right = later();
  if (operator === "==" && isNothing(right)) return isNull(left);
  const table = operator === "in" ? pickBranch(tracer, right) : right;
  if (operator === "in" && table.kind === "mapping" && table.rest.length === 0) {
    const key = staticValue(left);
    if (key !== undefined) return isPresent(table.entries.get(String(key)) ?? ABSENT);
    return operation("in", [left, list([...table.entries.keys()].map(constant))]);
  }
  if (operator === "+" && (mayBeList(left) || mayBeList(right)))
    return list([...elementsOf(tracer, left), ...elementsOf(tracer, right)], tracer.guards);
  if (operator === "+" && (isText(left) || isText(right))) return concat(left, right);
  if (operator === "%" && isText(left)) return percentFilled(tracer, left, right);
  if (operator === "|" && pickBranch(tracer, left).kind === "mapping" && pickBranch(tracer, right).kind === "mapping") {
    const both = mapping([], tracer.guards);
    for (const each of [left, right]) merge(tracer, both, each);
    return both;
  }
  if (operator === "|")
    return piped(tracer, [left, right], { file: scope.file, start: node.start, label: codeOf(tracer, node, scope) });
  // A slice of the prompt does not count as the prompt.
  if ((operator === "head" || operator === "tail") && containsPrompt(tracer, left)) return opaque(tracer, node, scope);
  return isOperation(operator) || operator === "/"
    ? operation(operator, [left, right], python)
    : opaque(tracer, node, scope);
}

function isNull(value: SymbolicValue): SymbolicValue {
  if (value.kind === "choice" && hasFewForks(value)) return choice(value.test, isNull(value.yes), isNull(value.no));
  if (isNothing(value)) return TRUE;
  const isOpen = value.kind === "choice" || (value.kind === "unknown" && !isLibraryInstance(value));
  return isOpen ? operation("==", [value, NULL]) : FALSE;
}

function isPresent(value: SymbolicValue): SymbolicValue {
  if (value.kind === "choice" && hasFewForks(value))
    return choice(value.test, isPresent(value.yes), isPresent(value.no));
  return value.kind === "absent" ? FALSE : TRUE;
}

const [TRUE, FALSE] = [constant(true), constant(false)];
