import type { ExprBuilder } from "../request/build";
import { ABSENT_EXPR, exprsOfKind, type Formula, hasLetters, messageExpr } from "../request/formula";
import { callWithUnknowns } from "../tracer";
import { elementsOf, pickBranch } from "../tracer/guards";
import { fillTemplate, message } from "../tracer/stubs/templates";
import type { Tracer } from "../tracer/tracer";
import { choice, constant, type Each, NULL, nameOf, positionalArguments, type SymbolicValue, unknown } from "../values";
import { branchesOf, containsProse, hasFewForks, mayBeList } from "../values/contents";
import { byDefault, isNothing, isText, narrowed, staticText } from "../values/static";

/** Reads a call's messages from any of the forms that SDKs accept. */

const ROLES: [RegExp, string][] = [
  [/^system/i, "system"],
  [/^developer/i, "developer"],
  [/^(?:user|human)/i, "user"],
  [/^(?:assistant|ai|model)(?:$|Message)/i, "assistant"],
];

const TOOL_KEYS = ["tool_calls", "tool_call_id", "call_id"];

export interface MessageReader {
  /**
   * Reads a text, a message, a list of those, or a function or template that gives one. `bare` is a plain text's role.
   */
  messages(value: SymbolicValue, bare: string): Formula[];
  /** Reads a value as earlier messages, which only the running program has. */
  conversation(value: SymbolicValue): Formula;
}

export function messageReader(tracer: Tracer, { exprOf, notices }: ExprBuilder): MessageReader {
  function messages(given: SymbolicValue, bare: string): Formula[] {
    const value = narrowed(given, tracer.guards);
    if (isNothing(value)) return [];
    if (value.kind === "closure") return messages(callWithUnknowns(tracer, value), bare);
    if (value.kind === "template")
      return messages(fillTemplate(tracer, value, positionalArguments(unknown("input"))), bare);
    const isList = mayBeList(value);
    return (isList ? elementsOf(tracer, value) : [value]).map((item) => one(item, bare));
  }

  const done = new Map<SymbolicValue, Formula>();
  function one(given: SymbolicValue, bare: string): Formula {
    const value = narrowed(given, tracer.guards);
    const result = done.get(value) ?? read(value, bare);
    done.set(value, result);
    return result;
  }

  function read(value: SymbolicValue, bare: string): Formula {
    if (isNothing(value)) return ABSENT_EXPR;
    if (
      value.kind === "choice" &&
      !branchesOf(value).every((branch) => isText(branch) || (branch.kind === "unknown" && !branch.args))
    )
      return { kind: "choice", test: exprOf(value.test), yes: one(value.yes, bare), no: one(value.no, bare) };
    if (value.kind === "each") return repeated(value, bare);
    // A tool call or a tool result is sent as it is written.
    if (value.kind === "mapping" && !value.type && TOOL_KEYS.some((key) => value.entries.has(key)))
      return exprOf(value);
    const parts =
      partsOf(value) ??
      (value.kind === "mapping" || value.kind === "list" ? undefined : { role: constant(bare), content: value });
    const role = parts && narrowed(parts.role, tracer.guards);
    if (parts && role?.kind === "choice" && hasFewForks(role))
      return read(choice(role.test, message(role.yes, parts.content), message(role.no, parts.content)), bare);
    const spelled = staticText(role, byDefault);
    if (!parts || /^(?:tool|function)/i.test(spelled ?? "")) {
      notices.add("The call also sends a message that Burnish cannot read, which is left out.");
      return ABSENT_EXPR;
    }
    const { content } = parts;
    if (branchesOf(content).every(isNothing))
      notices.add(`Burnish could not work out the text of the call's ${spelled} message.`);
    const named = ROLES.find(([pattern]) => pattern.test(spelled ?? ""))?.[1];
    if (named === undefined)
      notices.add("Burnish could not work out the role of one of the call's messages, and sends it as the user's.");
    if (value.kind === "mapping" && !isNothing(value.entries.get("name") ?? NULL))
      notices.add('A message also has a "name", which is not sent.');
    const text = exprOf(textOf(content));
    // A user's message that loops build, with no words from the source, is the case's input.
    const isInput =
      text.kind === "join" &&
      (named ?? "user") === "user" &&
      text.items.every(({ kind }) => kind === "each") &&
      !hasLetters(text);
    return messageExpr(named ?? "user", isInput ? { kind: "variable", names: ["input"], from: text } : text);
  }

  /** Reads the messages of a loop. A loop that adds no prose only passes on a conversation. */
  function repeated(value: Each, bare: string): Formula {
    const { over, body } = value;
    const loop = exprOf({ ...value, body: undefined });
    if (loop.kind === "each" && !body && over.kind === "list")
      return { ...loop, over: { kind: "list", items: over.items.map((item) => one(item, bare)) } };
    return loop.kind === "each" && body && containsProse(body)
      ? { ...loop, body: one(body, bare) }
      : conversation(over);
  }

  function conversation(value: SymbolicValue): Formula {
    const source = exprOf(value);
    if (exprsOfKind(source, "operation").some(({ operator }) => operator === "head" || operator === "tail"))
      notices.add(
        "The code cuts the conversation short. Burnish sends all of a case's history, so keep that as short.",
      );
    return { kind: "conversation", names: exprsOfKind(source, "variable")[0]?.names ?? [] };
  }

  function partsOf(value: SymbolicValue): { role: SymbolicValue; content: SymbolicValue } | undefined {
    if (value.kind === "list") {
      const [role, content] = value.items;
      return role && content && { role, content };
    }
    const [first] = value.kind === "unknown" ? (value.args?.items ?? []) : [];
    const fields =
      value.kind === "mapping"
        ? value
        : first?.kind === "mapping"
          ? first
          : value.kind === "unknown"
            ? value.args?.named
            : undefined;
    const type =
      value.kind === "mapping" ? value.type?.node.name : value.kind === "unknown" ? nameOf(value) : undefined;
    const isTyped = /^(?:(?:System|Developer|Human|User|AI|Assistant|Tool)Message|system$|user$|assistant$)/.test(
      type ?? "",
    );
    const role = isTyped ? constant(type ?? "") : (fields?.entries.get("role") ?? fields?.entries.get("type"));
    const content = ["content", "parts", "text"].map((key) => fields?.entries.get(key)).find(Boolean) ?? first;
    return role && content && { role, content };
  }

  /** The text of a message's content. If the content is a list of blocks, only its text blocks are kept. */
  function textOf(given: SymbolicValue): SymbolicValue {
    const value = narrowed(given, tracer.guards);
    if (value.kind === "choice" && hasFewForks(value) && mayBeList(value))
      return choice(value.test, textOf(value.yes), textOf(value.no));
    if (value.kind !== "list") return value;
    const texts = value.items.flatMap((item) => {
      const block = pickBranch(tracer, item);
      const text =
        block.kind === "mapping"
          ? block.entries.get("text")
          : block.kind === "unknown"
            ? block.args?.named.entries.get("text")
            : undefined;
      if (text) return item.kind === "choice" && item.no.kind === "absent" ? choice(item.test, text, item.no) : text;
      return isText(item) ? item : [];
    });
    if (texts.length < value.items.length)
      notices.add(
        'A message may also hold images or files, which are left out. To send one, put "file://PATH" in a case.',
      );
    if (texts.length > 1)
      notices.add("A message has several blocks of text, which are sent as one, with a blank line between them.");
    return texts.length === 1 && texts[0] ? texts[0] : { kind: "join", separator: constant("\n\n"), items: texts };
  }

  return {
    conversation,
    messages(value, bare) {
      const own = narrowed(value, tracer.guards);
      // A system prompt in blocks is one message.
      const inBlocks =
        bare === "system" &&
        own.kind === "list" &&
        own.items.some((item) => item.kind === "mapping" && item.entries.has("text"));
      return messages(inBlocks ? textOf(own) : own, bare);
    },
  };
}
