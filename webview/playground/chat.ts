import * as z from "zod";
import { stepSchema } from "../../src/runs/events";
import {
  type FromPlayground,
  promptVersionSchema,
  type ToPlayground,
  toolUsesSchema,
} from "../../src/worker/messages/playground";

/** The playground's conversation, and how it changes. */

const reply = z.object({
  text: z.string(),
  /** The values of the case that the reply answers. They are set once the reply is complete. */
  values: z.record(z.string(), z.json()).optional(),
  calls: toolUsesSchema,
  trace: z.array(stepSchema).optional(),
  note: z.string().optional(),
  /** The file that the reply's rating was saved in. */
  saved: z.string().optional(),
});
export type ShownReply = z.infer<typeof reply>;

/** Saved across reloads of the window, so its keys must not change. */
export const chatSchema = z.object({
  /** `texts` is the prompt as it was when the message was sent. */
  turns: z.array(z.object({ message: z.string(), texts: z.string(), replies: z.array(reply) })),
  fields: z.record(z.string(), z.string()),
  /** The prompt version in the second column. */
  /** The prompt version in the second column. VS Code stores this key with an open page, so its name must stay. */
  rival: promptVersionSchema.optional(),
  group: z.string(),
});
export type Chat = z.infer<typeof chatSchema>;

export const NEW_CHAT: Chat = { turns: [], fields: {}, group: "general" };

export const keyOf = (turn: number, column: number): string => `${turn}/${column}`;

/** Each column's history is its own replies. For the turns before the second column was added, it is the first column's. */
export function chatRequestOf(
  { turns, rival }: Chat,
  fields: Chat["fields"],
  message: string,
): Extract<FromPlayground, { type: "chat" }> {
  const columns = [undefined, ...(rival ? [rival.spelled] : [])].map((spelled, column) => {
    const history = turns.flatMap(({ message: content, replies }) => {
      const { text, values } = replies[column] ?? replies[0] ?? { text: "" };
      return values ? [{ role: "user", content } as const, { role: "assistant", content: text } as const] : [];
    });
    return { version: spelled, fields, history, message };
  });
  return { type: "chat", columns };
}

function withReplies(chat: Chat, change: (reply: ShownReply, turn: number, column: number) => ShownReply): Chat {
  const turns = chat.turns.map((turn, at) => ({
    ...turn,
    replies: turn.replies.map((each, column) => change(each, at, column)),
  }));
  return { ...chat, turns };
}

export function withHostMessage(chat: Chat, message: ToPlayground): Chat {
  const last = chat.turns.length - 1;
  switch (message.type) {
    case "version":
      return { ...chat, rival: message.version };
    case "partial-reply":
      return withReplies(chat, (each, turn, column) =>
        turn === last && column === message.column ? { text: message.text } : each,
      );
    case "replies":
      return withReplies(chat, (each, turn, column) => {
        const received = turn === last ? message.replies[column] : undefined;
        if (!received) return each;
        if ("error" in received) return { text: "", note: received.error };
        return {
          text: received.text,
          calls: received.calls,
          trace: received.trace,
          values: received.values,
          note: received.cutOff ? "It was cut off at the token limit." : undefined,
        };
      });
    case "rated":
      return withReplies(chat, (each, turn, column) =>
        keyOf(turn, column) === message.key ? { ...each, saved: message.file } : each,
      );
    default:
      return chat;
  }
}
