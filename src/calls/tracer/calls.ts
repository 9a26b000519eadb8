import path from "node:path";
import { nameIn } from "../syntax/tree";
import {
  type CallArguments,
  type ClassValue,
  type Closure,
  type LexicalScope,
  mapping,
  nameOf,
  type SymbolicValue,
  type Unknown,
  unknown,
} from "../values";
import { containsProse } from "../values/contents";
import { narrowed } from "../values/static";
import { attributeOf, basesOf, bound, constructorOf, instantiate } from "./classes";
import { containsPrompt, loopItem, pickBranch } from "./guards";
import { implementationOf } from "./implementations";
import { observeCall } from "./observations";
import { bindParameters, parametersOf } from "./parameters";
import { lookUp, scopeIn } from "./scopes";
import { callLibrary } from "./stubs/functions";
import { callBuiltIn } from "./stubs/methods";
import { callTemplate, fillTemplate, guessedFill } from "./stubs/templates";
import type { CallPosition, Tracer } from "./tracer";

const DEEPEST = 14;
/** An unknown function of such a name is assumed to return its text unchanged. */
const KEEPS_TEXT =
  /trim|strip|clean|sanit|dedent|truncat|clip|normali[sz]e|cache|^(?:oneLine|stripIndents?|codeBlock|md|text)$/i;
const FILLS_TEXT = /render|format|fill|interpolat|substitut|populat/i;

export function invoke(tracer: Tracer, given: SymbolicValue, args: CallArguments, at: CallPosition): SymbolicValue {
  const callee = pickBranch(tracer, given);
  switch (callee.kind) {
    case "closure":
      return enter(tracer, callee, args, at);
    case "class":
      return invokeClass(tracer, callee, args, at);
    case "template":
      return fillTemplate(tracer, callee, args);
    case "unknown":
      return callLibrary(tracer, callee, args, at) ?? callUnknown(tracer, callee, args, at);
    default:
      return unknown(at.label);
  }
}

/** Calls a class. A subclass of a LangChain chat model with no constructor of its own is treated as that model. */
function invokeClass(tracer: Tracer, type: ClassValue, args: CallArguments, at: CallPosition): SymbolicValue {
  const [base] = basesOf(tracer, type);
  const isModel =
    base?.kind === "unknown" && /^@?langchain/.test(base.library ?? "") && /^(?:Azure)?Chat/.test(nameOf(base));
  return isModel && !constructorOf(tracer, type) ? invoke(tracer, base, args, at) : instantiate(tracer, type, args, at);
}

export function callMethod(
  tracer: Tracer,
  given: SymbolicValue,
  key: string,
  args: CallArguments,
  at: CallPosition,
): SymbolicValue {
  const receiver = narrowed(given, tracer.guards);
  const methodCall = { receiver, key, args, at };
  const result = callTemplate(tracer, methodCall) ?? callBuiltIn(tracer, methodCall);
  if (result) return result;
  const method = tracer.member(receiver, key);
  const isOpen = method.kind === "closure" ? isAbstract(method) : method.kind === "unknown" && !method.library;
  const other = isOpen ? implementationOf(tracer, key, args, at) : undefined;
  if (!other) {
    const owner = pickBranch(tracer, receiver);
    const label = at.label.replace(/^await /, "").replace(/\(.*/, "");
    const named =
      isOpen && owner.kind !== "unknown" ? unknown(label, { of: unknown(label.replace(/\.\w+$/, "")), key }) : method;
    return invoke(tracer, named, args, at);
  }
  const before = tracer.observed.calls.length;
  const value = invoke(tracer, other.method, args, at);
  for (const call of tracer.observed.calls.slice(before)) call.notices.push(...other.notices);
  return value;
}

export function callSuper(
  tracer: Tracer,
  key: string,
  args: CallArguments,
  scope: LexicalScope,
  at: CallPosition,
): SymbolicValue {
  const [type, self] = [lookUp(tracer, scope, "__class__"), lookUp(tracer, scope, "this")];
  if (type?.kind !== "class" || !self) return unknown(at.label);
  const method = bound(tracer, attributeOf(tracer, type, key, true), self);
  if (method) return invoke(tracer, method, args, at);
  const library = basesOf(tracer, type).find((base) => base.kind === "unknown");
  if (!library) return unknown(at.label);
  if (!/^(?:__init__|constructor)$/.test(key)) return callMethod(tracer, library, key, args, at);
  return invoke(tracer, library, args, at);
}

/** Whether a method has no real body, and leaves the work to subclasses. */
function isAbstract({ node }: Closure): boolean {
  return node.body.every(
    (each) => each.kind === "raise" || (each.kind === "expression" && /^(?:string|other)$/.test(each.value.kind)),
  );
}

function enter(tracer: Tracer, closure: Closure, args: CallArguments, at: CallPosition): SymbolicValue {
  const { stack } = tracer;
  const isOpen = tracer.fuel > 0 && stack.length < DEEPEST && !stack.some(({ node }) => node === closure.node);
  if (!isOpen) return unknown(at.label);
  tracer.uncalled.delete(closure);
  const scope = scopeIn(tracer, closure.scope);
  bindParameters(tracer, closure, args, scope);
  // The tracer may lose the prompt inside the function, so this call is recorded too, with each argument under its
  // parameter's name.
  const named = parametersOf(closure).flatMap(({ target, rest }) => {
    const [name, value] = [nameIn(target), lookUp(tracer, scope, nameIn(target) ?? "")];
    return name !== undefined && value && !rest ? [[name, value] as const] : [];
  });
  const own = observeCall(
    tracer,
    unknown(closure.node.name || at.label.replace(/\(.*/, "")),
    { items: named.length > 0 ? [] : args.items, named: mapping([...args.named.entries, ...named]) },
    at,
  );

  const asked = tracer.observed.calls.length;
  stack.push(closure);
  const result = tracer.run(closure.node.body, scope);
  stack.pop();
  // A function that returns the prompt builds it, and does not send it.
  if (containsPrompt(tracer, result)) {
    tracer.observed.makers.add(closure.node);
    if (own) own.builds = true;
  }
  const hasAsked = tracer.observed.calls.slice(asked).some((call) => tracer.prompt.asksModel(call.callee));
  // A model's reply, or records that a function fetches, become one unknown for a case to supply.
  const isData = result.kind === "list" && result.items.some(({ kind }) => kind === "each");
  const perItemOf = loopItem(tracer);
  return (hasAsked || isData) && !containsProse(result) ? unknown(at.label, { perItemOf }) : result;
}

function callUnknown(tracer: Tracer, callee: Unknown, args: CallArguments, at: CallPosition): SymbolicValue {
  const perItemOf = loopItem(tracer);
  const site = { file: at.file, start: at.start };
  const result = unknown(at.label, { of: callee, args, site, library: callee.library, perItemOf });
  const call = observeCall(tracer, callee, args, at);
  // An unknown function of a list of messages returns a reply or a count, which does not contain the messages.
  const takesMessages = [...args.items, ...args.named.entries.values()].some(
    (each) => each.kind === "list" && containsPrompt(tracer, each),
  );
  if (
    tracer.prompt.asksModel(callee) ||
    (takesMessages && !tracer.prompt.isOfSdk(callee) && !/^[A-Z]/.test(nameOf(callee)))
  )
    return unknown(at.label, { perItemOf });
  if (call) call.result = result;

  const [text, ...others] = args.items;
  const name = nameOf(callee);
  if (
    !text ||
    !containsProse(text) ||
    pickBranch(tracer, text).kind === "list" ||
    pickBranch(tracer, text).kind === "mapping"
  )
    return result;
  const fills = FILLS_TEXT.test(name) && (others.length > 0 || args.named.entries.size + args.named.rest.length > 0);
  if (!fills && !KEEPS_TEXT.test(name)) return result;
  if (containsPrompt(tracer, text))
    tracer.observed.notices.add(
      `The prompt passes through ${name}() in ${path.basename(at.file)}, which Burnish cannot follow. It is taken to ${fills ? "fill in the variables and no more" : "leave the text as it is"}.`,
    );
  return fills ? guessedFill(tracer, text, { ...args, items: others }) : text;
}
