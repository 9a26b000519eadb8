import * as z from "zod";

/** The messages between the extension host and the page of drafted cases. */

const rows = z.array(z.record(z.string(), z.json()));

const table = z.object({
  file: z.string(),
  columns: z.array(z.string()),
  rows,
  rules: z.string(),
  judged: z.boolean(),
  checks: z.array(z.string()),
});
export type DraftedTable = z.infer<typeof table>;

/** What optimizing on the drafted cases would cost, in words. */
const estimate = z.object({ cap: z.string(), lines: z.array(z.string()) });
export type DraftingEstimate = z.infer<typeof estimate>;

export const toDraftingSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("table"), table }),
  z.object({ type: z.literal("estimate"), estimate }),
]);
export type ToDrafting = z.infer<typeof toDraftingSchema>;

export const fromDraftingSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("draft"), count: z.int().positive().max(10_000), intent: z.string().optional() }),
  z.object({ type: z.literal("save"), rows, rules: z.string() }),
  /** `cap` is the cap that the user saw beside the button. */
  z.object({ type: z.literal("optimize"), cap: z.string().optional() }),
]);
export type FromDrafting = z.infer<typeof fromDraftingSchema>;
