import { asText, exactIfStructure, isObject, type Json, type JsonObject, parsedIfStructure } from "../../base/json";
import { type Location, Problem } from "../../base/problem";
import { CALLS, HISTORY, type Row, TOOL_TURNS } from "../case";

const INSTRUCTING = ["system", "developer"];

const roleOf = ({ role }: JsonObject): string => String(role).trim().toLowerCase();

/** Whether a value is a list of messages in OpenAI's form. A table of cases may have a column "role" too. */
export function isConversation(value: Json | undefined): value is JsonObject[] {
  return (
    Array.isArray(value) &&
    value.every((each) => isObject(each) && "role" in each && !("input" in each || "expected" in each)) &&
    value.some((each) => isObject(each) && "content" in each && (each.role === "user" || each.role === "assistant"))
  );
}

/**
 * The messages of an input that is a request's own, and so waits for a reply. A transcript that ends with the
 * assistant's words is material for the prompt, and so is a text that only happens to be JSON.
 */
export function messagesIn(input: Json | undefined): JsonObject[] | undefined {
  const list = parsedIfStructure(input ?? null);
  if (!isConversation(list) || list.at(-1)?.role === "assistant") return undefined;
  return Array.isArray(input) || list.some((message) => INSTRUCTING.includes(roleOf(message))) ? list : undefined;
}

/** A conversation's turns, with their content as text. Its system message is left out: the prompt takes that place. */
export function turnsOf(messages: readonly JsonObject[], location: Location): JsonObject[] {
  return messages.map((message) => turnOf(message, location)).filter((turn) => turn !== undefined);
}

/**
 * Turns a row's `messages` into `input`, `expected` and `history`. A row that has an `input` of its own is not a chat
 * log, and stays as it is.
 */
export function chatRow(values: JsonObject, location: Location): Row {
  const { messages, ...others } = values;
  if (!isConversation(messages) || columnIn(values, "input")) return { values, location };
  const turns = turnsOf(messages, location);
  const firstQuestion = turns.findIndex(({ role }) => role === "user");
  const lastAnswer = turns.findLastIndex(({ role }) => role === "assistant");
  const waitsOnResult = turns.at(-1)?.role === "tool";
  const isAnswered = lastAnswer > firstQuestion && !waitsOnResult;
  const answer = isAnswered && !columnIn(values, "expected") ? turns[lastAnswer] : undefined;
  const asked = turns.findLastIndex(({ role }, at) => role === "user" && (!answer || at < lastAnswer));
  const question = turns[asked];
  if (!question) throw new Problem("This conversation has no user message. Add one, or remove it.", location);
  const steps = turns.slice(asked + 1, turns.findLastIndex(({ role }, at) => role === "tool" && at > asked) + 1);
  const sent = asked + 1 + steps.length;
  const calls = [answer?.tool_calls ?? []].flat().filter(isObject);
  return {
    values: {
      ...others,
      input: question.content ?? "",
      ...(answer && (calls.length > 0 ? { [CALLS]: calls.map(expectedCallOf) } : { expected: answer.content ?? "" })),
      ...(asked > 0 && { [HISTORY]: turns.slice(0, asked) }),
      ...(steps.length > 0 && { [TOOL_TURNS]: steps }),
    },
    logged: messages.slice(0, messages.length - (turns.length - sent)),
    location,
  };
}

/** Whether a row has its `messages` as a text of JSON, as a table's cell does. */
export function hasMessagesAsText({ values }: Pick<Row, "values">): boolean {
  const cell = values[keyOfMessages(values) ?? ""];
  return typeof cell === "string" && /^\s*\[\s*\{[\s\S]*["']role["']\s*:/.test(cell);
}

const keyOfMessages = (values: JsonObject): string | undefined =>
  Object.keys(values).find((key) => key.toLowerCase() === "messages");

/** Such a row as a chat log's. Any other row is returned unchanged. */
export function withParsedMessages(row: Row): Row {
  if (!hasMessagesAsText(row) || columnIn(row.values, "input")) return row;
  const { [keyOfMessages(row.values) ?? ""]: cell = "", ...others } = row.values;
  const messages = parsedIfStructure(cell);
  if (typeof messages === "string")
    throw new Problem(
      /^\s*\[\s*\{\s*'/.test(messages)
        ? "These messages are written as Python prints them. Write them with json.dumps."
        : "These messages are not JSON, and may be cut off. Correct the cell, or remove the row.",
      row.location,
    );
  if (!isConversation(messages)) return row;
  // A table has the column on every row, so only a filled cell takes the place of the assistant's answer.
  const blank = Object.keys(others).find((key) => key.toLowerCase() === "expected" && others[key] === "");
  const { [blank ?? ""]: _, ...given } = others;
  const chat = chatRow({ ...given, messages }, row.location);
  if (blank === undefined) return { ...row, ...chat };
  const { expected = "", ...values } = chat.values;
  return { ...row, ...chat, values: { ...values, [blank]: expected } };
}

/** A tool call of Chat Completions, as the check `tool-calls` expects one. */
function expectedCallOf(call: JsonObject): JsonObject {
  const { name = "", arguments: args = {} } = isObject(call.function) ? call.function : call;
  return { name, args: exactIfStructure(args) };
}

function columnIn(values: JsonObject, name: string): boolean {
  return Object.keys(values).some((key) => key.toLowerCase() === name);
}

function turnOf(message: JsonObject, location: Location): JsonObject | undefined {
  const { content = null, tool_calls, tool_call_id, function_call, name = "" } = message;
  const role = roleOf(message);
  if (INSTRUCTING.includes(role)) return undefined;
  const refuse = (what: string): never => {
    throw new Problem(
      `This conversation has ${what}, and a chat log holds only texts and tool calls. Remove that, or log whole requests as { "request": … }.`,
      location,
    );
  };
  if (!["user", "assistant", "tool", "function"].includes(role))
    return refuse(`a message with the role "${message.role}"`);
  // Before there were tools, a message had one function call, with no id.
  const calls = isObject(function_call) ? [{ id: function_call.name ?? "", function: function_call }] : tool_calls;
  const listed = (Array.isArray(calls) ? calls : []).map((call) =>
    isObject(call) && isObject(call.function) && typeof call.function.name === "string"
      ? { id: call.id ?? "", function: { name: call.function.name, arguments: asText(call.function.arguments ?? {}) } }
      : refuse("a tool call with no function's name"),
  );
  const texts = (Array.isArray(content) ? content : [content]).map((part) => {
    if (part === null) return listed.length > 0 ? "" : refuse("a message with no content");
    if (!isObject(part)) return String(part);
    if (typeof part.text === "string") return part.text;
    return role === "tool" ? asText(part) : refuse(`content of the type "${part.type ?? "object"}"`);
  });
  if (role === "tool" || role === "function")
    return { role: "tool", tool_call_id: tool_call_id ?? name, content: texts.join("\n") };
  return { role, content: texts.join("\n"), ...(listed.length > 0 && { tool_calls: listed }) };
}
