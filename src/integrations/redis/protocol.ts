import { type BirpcReturn, createBirpc } from "birpc";
import * as z from "zod";
import { messageOf } from "../../base/problem";
import { CallError, FAULTS } from "../../providers/call-error";
import { APIS } from "../../providers/settings/options";
import { ALL_ROLES, causeSchema, replySchema, resultSchema, toolCallSchema } from "../../runs/events";
import { RunInterrupted } from "../../runs/interruption";
import { type Link, LinkClosed } from "./link";

/**
 * Every message between a run and its workers. No message can name a command, a file or an endpoint: a worker takes
 * those from its own checkout.
 */

export const PROTOCOL = 2;

const texts = z.record(z.string(), z.string());
const object = z.record(z.string(), z.json());
const sampling = z.object({ temperature: z.number().optional(), topP: z.number().optional() });
/** A file on disk goes by its digest alone. */
const attachment = z.object({ mark: z.string(), mime: z.string(), digest: z.string(), url: z.string().optional() });

export const wireRequestSchema = z.object({
  messages: z.array(
    z.object({
      role: z.enum(["system", "user", "assistant"]),
      content: z.string(),
      developer: z.boolean().optional(),
      instructions: z.boolean().optional(),
      calls: z.array(toolCallSchema).optional(),
      answers: z.string().optional(),
      files: z.array(attachment).optional(),
    }),
  ),
  format: z
    .object({
      name: z.string(),
      schema: object,
      description: z.string().optional(),
      strict: z.boolean().nullish(),
      fromCode: z.boolean().optional(),
    })
    .optional(),
  sample: z.number().optional(),
  parameters: sampling.optional(),
  tools: z
    .array(z.object({ name: z.string(), description: z.string(), parameters: object, strict: z.boolean().optional() }))
    .optional(),
  limit: z.number().optional(),
  extra: object.optional(),
  recorded: z.object({ api: z.enum(APIS), body: object }).optional(),
  relayed: z
    .object({ api: z.enum([...APIS, "embeddings"]), body: object, untranslatable: z.string().optional() })
    .optional(),
  sharedPrefix: z.object({ message: z.int(), length: z.int() }).optional(),
});
export type WireRequest = z.infer<typeof wireRequestSchema>;

/** Names a model by its role or step in the suite. */
const slot = z.object({ role: z.enum(ALL_ROLES), step: z.int().optional(), fallback: z.boolean().optional() });
export type ModelSlot = z.infer<typeof slot>;

const call = z.object({
  kind: z.literal("call"),
  post: slot,
  name: z.string(),
  /** A request with no messages stands for the provider's probe. */
  question: wireRequestSchema,
  settings: sampling.extend({ maxTokens: z.number().optional() }),
  /** A digest of the model's further settings, which the worker's own must match. */
  otherSettings: z.string().optional(),
});
const oneCase = z.object({
  kind: z.literal("case"),
  /** A digest of the cases and the checks, which the worker's own must match. */
  suite: z.string(),
  original: texts,
  entry: z.object({ texts, parameters: sampling.optional() }),
  on: z.object({
    id: z.int(),
    values: object,
    input: z.string(),
    expected: z.json().optional(),
    varied: texts.optional(),
  }),
  sample: z.int(),
});
export const workSchema = z.discriminatedUnion("kind", [call, oneCase]);
export type Work = z.infer<typeof workSchema>;
export type WorkOf<K extends Work["kind"]> = Extract<Work, { kind: K }>;

/**
 * What a case asks of the run's gate. With `performed`, the worker produces the reply itself, once the gate admits the
 * call.
 */
export const gateRequestSchema = z.object({ post: slot, question: wireRequestSchema, performed: z.int().optional() });
export type GateRequest = z.infer<typeof gateRequestSchema>;

const left = z.object({ left: z.number(), resetMs: z.number() }).optional();
export const calledSchema = z.object({
  reply: replySchema,
  allowance: z.object({ requests: left, tokens: left }).optional(),
});
export const scoredSchema = resultSchema
  .omit({ type: true, candidate: true, case: true })
  .extend({ usd: z.number(), calls: z.number() });
export const answerSchema = replySchema
  .pick({ text: true, calls: true, body: true, cutOff: true, ms: true })
  .extend({ usd: z.number(), savedUsd: z.number().optional(), unpriced: z.boolean().optional() });

/** A BullMQ job. The job only says where to ask for the work, so Redis stores no prompt and no case. */
export const ticketSchema = z.object({ run: z.string(), ticket: z.int() });
export type Ticket = z.infer<typeof ticketSchema>;

const settledSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("value"), value: z.unknown() }),
  z.object({
    type: z.literal("failed"),
    fault: z.enum(FAULTS),
    message: z.string(),
    waitMs: z.number().optional(),
    busy: z.boolean(),
    lost: z.boolean(),
  }),
  causeSchema.extend({ type: z.literal("halted") }),
  z.object({ type: z.literal("gone") }),
]);
export type Settled = z.infer<typeof settledSchema>;

export interface RunApi {
  /** Resolves when the ticket is done, or at once if the ticket is gone or another worker has it. */
  take(ticket: number): Promise<void>;
  ask(ticket: number, asking: unknown): Promise<Settled>;
  notify(message: string): void;
}

export interface QueueWorkerApi {
  work(ticket: number, protocol: number, work: unknown): Promise<Settled>;
  perform(id: number): Promise<Settled>;
  cancel(ticket: number): void;
  cancelPerforming(id: number): void;
}

/** Calls over a link. They reject with `LinkClosed` once it has closed. */
export function rpcOver<Theirs extends object, Ours extends object>(link: Link, ours: Ours): BirpcReturn<Theirs, Ours> {
  const rpc = createBirpc<Theirs, Ours>(ours, {
    post: (body) => link.send(body),
    on: (hear) => link.listen(hear),
    timeout: -1,
  });
  link.closed.addEventListener("abort", () => rpc.$close(new LinkClosed()));
  return rpc;
}

/** Turns a result or an error into data, so that an error keeps its class on the other side. */
export async function settle(work: () => Promise<unknown>): Promise<Settled> {
  try {
    return { type: "value", value: await work() };
  } catch (error) {
    if (error instanceof LinkClosed) return { type: "gone" };
    if (error instanceof CallError)
      return {
        type: "failed",
        fault: error.fault,
        message: error.message,
        waitMs: error.waitMs,
        busy: error.busy,
        lost: error.lost,
      };
    return { type: "halted", by: error instanceof RunInterrupted ? error.code : "provider", message: messageOf(error) };
  }
}

export async function unsettle<T>(pending: Promise<Settled>, schema: z.ZodType<T>): Promise<T> {
  // The other side sends its own errors as data, so a rejection means that the link broke.
  const settled = settledSchema.parse(await pending.catch((): Settled => ({ type: "gone" })));
  if (settled.type === "value") return schema.parse(settled.value);
  if (settled.type === "gone") throw new LinkClosed();
  throw settled.type === "halted"
    ? new RunInterrupted(settled.by, settled.message)
    : new CallError(settled.fault, settled.message, settled);
}
