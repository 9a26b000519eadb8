import * as z from "zod";
import { twinSchema, twinSettingsSchema } from "../../features/twin/result";

/** The messages between the extension host and the twin's page. */

export const toTwinSchema = z.discriminatedUnion("type", [
  /** The KL divergence after each step so far, and the best text so far. */
  z.object({ type: z.literal("progress"), curve: z.array(z.number()), text: z.string() }),
  z.object({ type: z.literal("twin"), twin: twinSchema }),
]);
export type ToTwin = z.infer<typeof toTwinSchema>;

export const fromTwinSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("search"), settings: twinSettingsSchema }),
  z.object({ type: z.literal("copy"), text: z.string() }),
]);
export type FromTwin = z.infer<typeof fromTwinSchema>;
