import * as z from "zod";
import { count } from "../../base/text/wording";

/** The settings and the result of a search for a twin, the same in the editor and the terminal. */

export const twinSettingsSchema = z.object({
  /** The most tokens. The default is half of the prompt's. */
  length: z.int().positive().optional(),
  samples: z.int().positive().default(8),
  /** The search ends at whichever comes first. */
  minutes: z.number().positive().default(5),
  steps: z.int().min(0).default(500),
  fluency: z.number().min(0).default(0),
  start: z.union([z.enum(["warm", "cold"]), z.object({ text: z.string() })]).default("warm"),
});
export type TwinSettings = z.infer<typeof twinSettingsSchema>;

const measured = z.object({ text: z.string(), tokens: z.number(), kl: z.number() });

export const twinSchema = z.object({
  model: z.string(),
  /** The length of the original prompt. */
  tokens: z.number(),
  /**
   * The twin, and the prompt cut to the same length. Each has its KL divergence from the prompt on fresh samples, in
   * nats for one reply.
   */
  twin: measured,
  cut: measured,
  samples: z.number(),
  /** The divergence on the search's own samples, after each step. */
  curve: z.array(z.number()),
  outputs: z.array(z.object({ input: z.string(), original: z.string(), twin: z.string() })),
});
export type Twin = z.infer<typeof twinSchema>;

export function describeTwin({ tokens, twin, cut, samples }: Twin): string {
  const lower = twin.kl < cut.kl ? "" : " The twin is no closer than that.";
  return `${tokens} → ${count(twin.tokens, "token")}. On ${count(samples, "fresh sample")} its KL divergence is ${twin.kl.toFixed(2)} nats a reply, and that of the prompt cut to ${count(cut.tokens, "token")} is ${cut.kl.toFixed(2)}.${lower}`;
}

export function onlyFor(model: string): string {
  return `A twin holds only for ${model}. Another model may read it as nonsense.`;
}
