import * as z from "zod";
import { stepSchema } from "../../runs/events";

/**
 * The messages between the extension host and the playground. The playground has one column for the user's prompt,
 * and may have a second for another prompt version.
 */

const values = z.record(z.string(), z.json());
const texts = z.record(z.string(), z.string());

export const toolUsesSchema = z.array(z.object({ name: z.string(), args: z.json(), result: z.string() })).optional();
export const promptVersionSchema = z.object({ spelled: z.string(), label: z.string() });

const setup = z.object({
  model: z.string(),
  texts,
  fields: z.array(z.object({ name: z.string(), value: z.string(), choices: z.array(z.string()) })),
  groups: z.array(z.string()),
});
export type ShownSetup = z.infer<typeof setup>;

const reply = z.union([
  z.object({ values, text: z.string(), cutOff: z.boolean(), calls: toolUsesSchema, trace: z.array(stepSchema) }),
  z.object({ error: z.string() }),
]);

export const toPlaygroundSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("setup"), setup }),
  z.object({ type: z.literal("version"), version: promptVersionSchema }),
  z.object({ type: z.literal("partial-reply"), column: z.int(), text: z.string() }),
  z.object({ type: z.literal("replies"), replies: z.array(reply) }),
  z.object({ type: z.literal("rated"), key: z.string(), file: z.string() }),
  z.object({ type: z.literal("recording"), on: z.boolean() }),
  z.object({ type: z.literal("transcript"), text: z.string() }),
]);
export type ToPlayground = z.infer<typeof toPlaygroundSchema>;

const column = z.object({
  /** The prompt version to chat with. The default is the prompt as the editor has it. */
  version: z.string().optional(),
  fields: texts,
  history: z.array(z.object({ role: z.enum(["user", "assistant"]), content: z.string() })),
  message: z.string(),
});

export const fromPlaygroundSchema = z.discriminatedUnion("type", [
  z.object({ type: z.enum(["pick-version", "record", "optimize"]) }),
  z.object({ type: z.literal("chat"), columns: z.array(column).max(2) }),
  z.object({
    type: z.literal("rate"),
    key: z.string(),
    feedback: z.object({
      group: z.string(),
      rating: z.enum(["up", "down"]),
      comment: z.string(),
      reply: z.string(),
      calls: toolUsesSchema,
      values,
    }),
  }),
]);
export type FromPlayground = z.infer<typeof fromPlaygroundSchema>;
