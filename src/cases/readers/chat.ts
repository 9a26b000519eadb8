import { isObject, type Json, type JsonObject } from "../../base/json";
import { type Location, Problem } from "../../base/problem";

type Turn = { role: "user" | "assistant"; content: string };

const INSTRUCTING = ["system", "developer"];

/** Whether a value is a list of messages in OpenAI's form. A table of cases may have a column "role" too. */
export function isConversation(value: Json | undefined): value is JsonObject[] {
  return (
    Array.isArray(value) &&
    value.every((each) => isObject(each) && "role" in each && !("input" in each || "expected" in each)) &&
    value.some((each) => isObject(each) && "content" in each && (each.role === "user" || each.role === "assistant"))
  );
}

/**
 * Turns a row's `messages` into `input`, `expected` and `history`. Its system message is left out: the prompt under
 * test takes that place. A row that has an `input` of its own is not a log, and stays as it is.
 */
export function chatValues(values: JsonObject, location: Location): JsonObject {
  if (!isConversation(values.messages) || columnIn(values, "input")) return values;
  const { messages, ...others } = values;
  const turns = values.messages.flatMap((message) => turnOf(message, location) ?? []);
  const firstQuestion = turns.findIndex(({ role }) => role === "user");
  const lastAnswer = turns.findLastIndex(({ role }) => role === "assistant");
  const answer = lastAnswer > firstQuestion && !columnIn(values, "expected") ? turns[lastAnswer] : undefined;
  const asked = turns.findLastIndex(({ role }, at) => role === "user" && (!answer || at < lastAnswer));
  const question = turns[asked];
  if (!question) throw new Problem("This conversation has no user message. Add one, or remove it.", location);
  return {
    ...others,
    input: question.content,
    ...(answer && { expected: answer.content }),
    ...(asked > 0 && { history: turns.slice(0, asked) }),
  };
}

function columnIn(values: JsonObject, name: string): boolean {
  return Object.keys(values).some((key) => key.toLowerCase() === name);
}

function turnOf(
  { role: written, content, tool_calls, function_call }: JsonObject,
  location: Location,
): Turn | undefined {
  const role = String(written).trim().toLowerCase();
  if (INSTRUCTING.includes(role)) return undefined;
  const refuse = (what: string): never => {
    throw new Problem(
      `This conversation has ${what}, and a case holds only the text of user and assistant messages. Remove that, or the conversation.`,
      location,
    );
  };
  if (role !== "user" && role !== "assistant") return refuse(`a message with the role "${written}"`);
  if (function_call || (Array.isArray(tool_calls) && tool_calls.length > 0)) return refuse("a tool call");
  const texts = (Array.isArray(content) ? content : [content]).map((part) => {
    if (part === null || part === undefined) return refuse("a message with no content");
    if (!isObject(part)) return String(part);
    return typeof part.text === "string" ? part.text : refuse(`content of the type "${part.type ?? "object"}"`);
  });
  return { role, content: texts.join("\n") };
}
