import { asText, type JsonObject } from "../base/json";
import { type Attachment, type Case, HISTORY, TOOL_TURNS } from "../cases/case";
import { messagesIn, turnsOf } from "../cases/readers/chat";
import type { Part, Texts } from "../prompts/part";
import { columnsOf } from "../prompts/templates/template";
import type { ChatRequest, Message } from "../providers/provider";
import type { Program } from "./program";
import { messagesOrNone } from "./wire-messages";

/**
 * The variable through which a prompt can show the response schema, for servers that enforce a schema without showing
 * it to the model.
 */
export const SCHEMA_VARIABLE = "schema";

export interface ResponseFormat {
  /** The columns that fill variables in the schema's descriptions. */
  columns: readonly string[];
  /** The format with a candidate's descriptions in it, filled with a case's values. */
  render(texts: Texts, values: JsonObject): NonNullable<ChatRequest["format"]>;
}

export interface SingleCallConfig {
  /** In the order in which they are sent. */
  parts: readonly Part[];
  /** The cases' columns, and which of them is the input. */
  columns: readonly string[];
  input: string | undefined;
  format?: ResponseFormat;
}

/**
 * One chat call, with nothing added around the user's texts. A prompt whose file gives it no role is sent as the user's
 * message. The exception is when the cases have an `input` that the prompt does not use: then the prompt is the system
 * message, and `input` is the user's.
 */
export function singleCall({ parts, columns, input: inputColumn, format }: SingleCallConfig): Program {
  const used = [...new Set(parts.flatMap(({ template }) => columnsOf(template)))].filter((column) =>
    columns.includes(column),
  );
  const input = inputColumn !== undefined && !used.includes(inputColumn) ? inputColumn : undefined;
  const roles = rolesOf(parts, input !== undefined);
  const turns = [HISTORY, TOOL_TURNS].filter((column) => columns.includes(column) && !used.includes(column));
  const described = [...new Set(format?.columns)].filter(
    (column) => columns.includes(column) && !used.includes(column) && column !== input,
  );

  const request = (texts: Texts, { values: own, files, location }: Case): ChatRequest => {
    const schema = format?.render(texts, own);
    const values: JsonObject = schema ? { [SCHEMA_VARIABLE]: schema.schema, ...own } : own;
    const turnsUnder = (column: string): Message[] => (turns.includes(column) ? messagesOrNone(values[column]) : []);
    const rendered = parts.flatMap((part) =>
      part
        .render(texts[part.name] ?? part.text, values)
        .map((each) => ({ ...each, role: each.role ?? roles.get(part.name) ?? "user" })),
    );
    const messages = rendered.flatMap(({ role, content, isHistory }): Message[] =>
      isHistory ? turnsUnder(HISTORY) : [{ role, content }],
    );
    const conversation = input === undefined ? undefined : messagesIn(values[input]);
    if (conversation) messages.push(...messagesOrNone(turnsOf(conversation, location)));
    else if (input !== undefined) messages.push({ role: "user", content: asText(values[input] ?? "") });
    if (!conversation && !rendered.some(({ isHistory }) => isHistory)) messages.splice(-1, 0, ...turnsUnder(HISTORY));
    messages.push(...turnsUnder(TOOL_TURNS));
    if (files) attach(messages, files);
    return schema ? { messages, format: schema } : { messages };
  };
  return {
    columns: [...used, ...described, ...turns, ...(input === undefined ? [] : [input])],
    optional: [HISTORY, TOOL_TURNS, ...parts.flatMap(({ optional }) => optional)],
    roles,
    request,
    run: (texts, on, { ask }) => ask(request(texts, on)),
  };
}

/**
 * Attaches each file to a user's message, the only role that can carry files. A file that only a system prompt names
 * goes with the last user's message.
 */
export function attach(messages: Message[], files: readonly Attachment[]): void {
  for (const file of files) {
    const naming = messages.filter(({ content }) => content.includes(file.mark));
    const holder = naming.length > 0 ? [...messages, ...naming].findLast(({ role }) => role === "user") : undefined;
    if (holder) holder.files = [...(holder.files ?? []), file];
  }
}

function rolesOf(parts: readonly Part[], inputFollows: boolean): Map<string, Message["role"]> {
  const roles = parts.map(({ name, role }, at): Message["role"] => {
    const named = (["system", "user", "assistant"] as const).find(
      (each) => name === each || name.startsWith(`${each}.`),
    );
    const given = named ?? (role === "description" ? undefined : role);
    // Endpoints require a user's message, so a lone system prompt that contains the case is sent in that role.
    if (!inputFollows && parts.length === 1 && !named) return "user";
    return given ?? (!inputFollows && at === parts.length - 1 ? "user" : "system");
  });
  return new Map(parts.map(({ name }, at) => [name, roles[at] ?? "user"]));
}
