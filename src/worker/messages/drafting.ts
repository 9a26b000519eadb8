import * as z from "zod";

/** The messages between the extension host and the grid of cases. The host knows a row by the `id` that it gave it. */

const cells = z.record(z.string(), z.string());
const amount = z.int().positive().max(10_000);

const row = z.object({
  id: z.int(),
  /** Its place in the file, from 1. */
  number: z.int(),
  cells,
  isUnchecked: z.boolean(),
  doubt: z.string().optional(),
});
export type ShownRow = z.infer<typeof row>;

const grid = z.object({
  file: z.string(),
  columns: z.array(z.object({ name: z.string(), isEditable: z.boolean() })),
  label: z.string().optional(),
  labels: z.array(z.string()),
  rows: z.array(row),
  total: z.int(),
  more: z.enum(["draft", "label"]).optional(),
  suite: z
    .object({
      criteria: z.object({ text: z.string(), keptIn: z.enum(["rules", "pairwise", "background"]) }),
      checks: z.array(z.string()),
    })
    .optional(),
});
export type ShownGrid = z.infer<typeof grid>;

/** What optimizing on the cases would cost, in words. */
const estimate = z.object({ cap: z.string(), lines: z.array(z.string()) });
export type DraftingEstimate = z.infer<typeof estimate>;

export const toDraftingSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("grid"), grid }),
  z.object({ type: z.literal("estimate"), estimate }),
  /** The rows whose edits the file refused. */
  z.object({ type: z.literal("unsaved"), ids: z.array(z.int()) }),
  /** There is no grid yet, and this is how to get one. */
  z.object({ type: z.literal("offer"), more: z.enum(["draft", "label"]) }),
]);
export type ToDrafting = z.infer<typeof toDraftingSchema>;

export const fromDraftingSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("draft"), count: amount, intent: z.string().optional() }),
  z.object({ type: z.literal("label"), count: amount }),
  /**
   * A row that the host does not know yet is added, and one with no `cells` is deleted. The edits of one `step` are
   * undone together.
   */
  z.object({ type: z.literal("edit"), step: z.int(), id: z.int(), cells: cells.optional() }),
  z.object({ type: z.literal("undo"), step: z.int() }),
  z.object({ type: z.literal("criteria"), text: z.string() }),
  /** `cap` is the cap that the user saw beside the button. */
  z.object({ type: z.literal("optimize"), cap: z.string().optional() }),
]);
export type FromDrafting = z.infer<typeof fromDraftingSchema>;
