import * as z from "zod";
import { asText, type Json } from "../base/json";
import { cellValue } from "../prompts/templates/cells";
import type { Message } from "../providers/provider";

/** Messages as an application's code or a case writes them, in Chat Completions' or Responses' form. */

const called = z.object({ name: z.string(), arguments: z.json().transform(asText) });
const content = z
  .json()
  .optional()
  .transform((value) => asText(value ?? ""));

const messageSchema = z.union([
  z
    .object({ role: z.literal("tool"), tool_call_id: z.string(), content })
    .transform((result): Message => ({ role: "user", content: result.content, answers: result.tool_call_id })),
  z
    .object({
      role: z.literal("assistant"),
      content,
      tool_calls: z.array(z.object({ id: z.string(), function: called })).min(1),
    })
    .transform(
      (turn): Message => ({
        role: "assistant",
        content: turn.content,
        calls: turn.tool_calls.map(({ id, function: { name, arguments: args } }) => ({ id, name, args })),
      }),
    ),
  called.extend({ call_id: z.string() }).transform(
    ({ call_id: id, name, arguments: args }): Message => ({
      role: "assistant",
      content: "",
      calls: [{ id, name, args }],
    }),
  ),
  z
    .object({ call_id: z.string(), output: content })
    .transform(({ call_id, output }): Message => ({ role: "user", content: output, answers: call_id })),
  z
    .object({ role: z.literal("developer"), content })
    .transform((message): Message => ({ role: "system", developer: true, content: message.content })),
  z
    .object({ role: z.literal("system"), instructions: z.literal(true), content })
    .transform((message): Message => message),
  z.object({ role: z.enum(["system", "user", "assistant"]), content }).transform((message): Message => message),
]);
const messagesSchema = z.array(messageSchema);

/** The messages in a case's column. A cell that is empty, or no list of messages, gives none. */
export function messagesOrNone(cell: Json | undefined): Message[] {
  return messagesSchema.safeParse(cell).data ?? [];
}

/**
 * Parses messages. With `takesTurns`, a user's message whose content is itself a list of messages is replaced by those
 * messages.
 */
export function messagesOf(listed: Json, takesTurns: boolean): Message[] {
  const messages = messagesSchema.safeParse(listed).data;
  if (!messages)
    throw new Error(
      'a conversation must be a list of { "role", "content" }, with the roles system, user and assistant',
    );
  return messages.flatMap((message) => {
    const turns = takesTurns && message.role === "user" && /^\s*\[/.test(message.content);
    return (turns && messagesSchema.min(1).safeParse(cellValue(message.content)).data) || message;
  });
}
