import * as z from "zod";
import { stepSchema } from "../../src/runs/events";
import { type FromPage, type ToPage, toolUses } from "../../src/worker/pages";

/** The playground's conversation, and how it changes. */

const reply = z.object({
  text: z.string(),
  /** The case that it answered, once it is whole. */
  values: z.record(z.string(), z.json()).optional(),
  calls: toolUses,
  trace: z.array(stepSchema).optional(),
  note: z.string().optional(),
  /** Where its rating went. */
  saved: z.string().optional(),
});
export type Reply = z.infer<typeof reply>;

export const chatSchema = z.object({
  /** `texts` is the prompt as it was when the message was sent. */
  turns: z.array(z.object({ message: z.string(), texts: z.string(), replies: z.array(reply) })),
  fields: z.record(z.string(), z.string()),
  rival: z.object({ spelled: z.string(), label: z.string() }).optional(),
  group: z.string(),
});
export type Chat = z.infer<typeof chatSchema>;

export const NEW_CHAT: Chat = { turns: [], fields: {}, group: "general" };

export const keyOf = (turn: number, side: number): string => `${turn}/${side}`;

/** Each side has its own replies as its history. Before a candidate joined, it has the prompt's. */
export function sayingOf(
  { turns, rival }: Chat,
  fields: Chat["fields"],
  message: string,
): Extract<FromPage, { type: "say" }> {
  const sides = [undefined, ...(rival ? [rival.spelled] : [])].map((spelled, side) => {
    const history = turns.flatMap(({ message: content, replies }) => {
      const { text, values } = replies[side] ?? replies[0] ?? { text: "" };
      return values ? [{ role: "user", content } as const, { role: "assistant", content: text } as const] : [];
    });
    return { rival: spelled, fields, history, message };
  });
  return { type: "say", sides };
}

function withReplies(chat: Chat, change: (reply: Reply, turn: number, side: number) => Reply): Chat {
  const turns = chat.turns.map((turn, at) => ({
    ...turn,
    replies: turn.replies.map((each, side) => change(each, at, side)),
  }));
  return { ...chat, turns };
}

export function hearing(chat: Chat, message: ToPage): Chat {
  const last = chat.turns.length - 1;
  switch (message.type) {
    case "rival":
      return { ...chat, rival: message.rival };
    case "text":
      return withReplies(chat, (each, turn, side) =>
        turn === last && side === message.side ? { text: message.text } : each,
      );
    case "said":
      return withReplies(chat, (each, turn, side) => {
        const said = turn === last ? message.sides[side] : undefined;
        if (!said) return each;
        if ("error" in said) return { text: "", note: said.error };
        return {
          text: said.text,
          calls: said.calls,
          trace: said.trace,
          values: said.values,
          note: said.cutOff ? "It was cut off at the token limit." : undefined,
        };
      });
    case "rated":
      return withReplies(chat, (each, turn, side) =>
        keyOf(turn, side) === message.key ? { ...each, saved: message.file } : each,
      );
    default:
      return chat;
  }
}
