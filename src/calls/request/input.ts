import { bind, containsChosen } from "./bind";
import {
  entryOf,
  exprsOfKind,
  type Formula,
  mapOperands,
  messageExpr,
  type SourceTextExpr,
  type VariableExpr,
} from "./formula";

/** Makes sure that a case's input reaches the model, whatever the source shows of the user's message. */

export interface WithInput {
  messages: Formula;
  /** The variable that holds the user's message. */
  input: VariableExpr | undefined;
  notices: string[];
}

export interface InputContext {
  /** The source does not show the user's message. */
  awaitsInput: boolean;
  /** The source shows the user's message, but that is a script's sample. */
  isSample?: boolean;
  isChosen(sourceText: SourceTextExpr): boolean;
}

export function roleOf(message: Formula): string | undefined {
  const role = entryOf(message, "role");
  return role?.kind === "constant" && typeof role.value === "string" ? role.value : undefined;
}

/** Each message of a list, those in conditions and loops included. */
export function messagesIn(expr: Formula): Formula[] {
  return exprsOfKind(expr, "record").filter((record) => roleOf(record) !== undefined && entryOf(record, "content"));
}

export function withInput(given: readonly Formula[], { awaitsInput, isSample, isChosen }: InputContext): WithInput {
  const list = (items: readonly Formula[]): Formula => ({ kind: "list", items: [...items] });
  const openIn = (expr: Formula): VariableExpr[] => bind(expr, { names: [], chosen: new Map(), isChosen }).missing;
  const all = list(given);
  const open = openIn(all);
  const ofUser = messagesIn(all).filter((message) => roleOf(message) === "user");
  const typed = ofUser.flatMap((message) =>
    exprsOfKind(message, "variable").filter((variable) => open.includes(variable)),
  );
  const conversations = exprsOfKind(all, "conversation");
  const last = given.at(-1);
  // If a conversation comes after the call's own messages, the user's newest message is its last.
  const conversation =
    conversations.find((each) => each === last) ?? (typed.length === 0 ? conversations.at(-1) : undefined);
  if (typed.length > 0 && !conversation) return { messages: all, input: likeliestInput(typed), notices: [] };

  const input: VariableExpr = { kind: "variable", names: ["input", ...(conversation?.names ?? [])] };
  const message = messageExpr("user", input);
  if (conversation) {
    const at = given.findLastIndex((each) => exprsOfKind(each, "conversation").includes(conversation));
    return { messages: list(given.toSpliced(at + 1, 0, message)), input, notices: [] };
  }
  const sample = ofUser.at(-1);
  if (!sample)
    return awaitsInput || open.length === 0
      ? { messages: list([...given, message]), input, notices: [] }
      : { messages: all, input: likeliestInput(open), notices: [] };
  const isOwn = containsChosen(sample, { isChosen });
  if (open.length > 0 && (isOwn || !isSample)) return { messages: all, input: likeliestInput(open), notices: [] };

  // No part of the request varies, as in a script that asks one question. The case's input replaces what the script
  // keeps in a variable, or else the whole question.
  const held = exprsOfKind(sample, "variable").findLast(
    ({ from, defaultValue }) => (from ?? defaultValue) && !containsChosen(from ?? defaultValue ?? sample, { isChosen }),
  );
  const swapped = (old: Formula, next: Formula): Formula => {
    const swap = (expr: Formula): Formula => (expr === old ? next : mapOperands(expr, swap));
    return swap(all);
  };
  if (held) {
    const variable: VariableExpr = { kind: "variable", names: held.names };
    return { messages: swapped(held, variable), input: variable, notices: [] };
  }
  if (isOwn)
    return {
      messages: list([...given, message]),
      input,
      notices: ["The call has no variable, so a case's input follows it as a further message."],
    };
  return {
    messages: swapped(sample, message),
    input,
    notices: ["The call's last message is the same every time, so a case's input takes its place."],
  };
}

function likeliestInput(variables: readonly VariableExpr[]): VariableExpr | undefined {
  return (
    variables.findLast(({ names }) =>
      /input|question|query|message|ticket|request|text$|prompt$/i.test(names[0] ?? ""),
    ) ?? variables.at(-1)
  );
}
