import * as z from "zod";
import { stepSchema } from "../../src/runs/events";
import {
  type FromPlayground,
  promptVersionSchema,
  type ToPlayground,
  toolUsesSchema,
} from "../../src/worker/messages/playground";

/** The playground's conversation, and how it changes. */

const rating = z.object({ rating: z.enum(["up", "down"]), comment: z.string() });
export type RatingDraft = z.infer<typeof rating>;

const reply = z.object({
  text: z.string(),
  /** The rating that is being written, and the one that was saved. */
  draft: rating.optional(),
  rated: rating.optional(),
  /** Set if the message was asked again since: the column that this reply had. */
  formerColumn: z.int().optional(),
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
  /** The message that is being written. */
  typed: z.string().optional(),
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
      // The newest reply comes first, and one that failed has no values.
      const ofColumn = (wanted: number): ShownReply[] =>
        replies.filter(({ formerColumn }, at) => (formerColumn ?? at) === wanted);
      const own = ofColumn(column).length > 0 ? ofColumn(column) : ofColumn(0);
      const { text, values } = own.find((each) => each.values) ?? { text: "" };
      return values ? [{ role: "user", content } as const, { role: "assistant", content: text } as const] : [];
    });
    return { version: spelled, fields, history, message };
  });
  return { type: "chat", columns };
}

/** The chat with a new turn that waits for its replies. Asking `again` keeps the last turn's replies below the new ones. */
export function withQuestion(chat: Chat, message: string, texts: string, again: boolean): Chat {
  const waiting: ShownReply[] = Array.from({ length: chat.rival ? 2 : 1 }, () => ({ text: "" }));
  const earlier = (again ? (chat.turns.at(-1)?.replies ?? []) : []).flatMap((each, at) =>
    each.values ? { ...each, formerColumn: each.formerColumn ?? at } : [],
  );
  const turns = [...chat.turns.slice(0, again ? -1 : undefined), { message, texts, replies: [...waiting, ...earlier] }];
  return { ...chat, turns, typed: again ? chat.typed : "" };
}

export function withReply(chat: Chat, key: string, changes: (reply: ShownReply) => Partial<ShownReply>): Chat {
  return withReplies(chat, (each, turn, column) =>
    keyOf(turn, column) === key ? { ...each, ...changes(each) } : each,
  );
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
      return withReply(chat, message.key, ({ draft }) => ({ saved: message.file, rated: draft, draft: undefined }));
    default:
      return chat;
  }
}
