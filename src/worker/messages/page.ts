import * as z from "zod";

/** The messages that every page has. A page is a webview that belongs to a suite, where a panel belongs to a run. */

export const toPageSchema = z.discriminatedUnion("type", [
  /** The work in progress, or `null` when it is over. */
  z.object({ type: z.literal("busy"), message: z.string().nullable() }),
  /** The error to show, or `null` to clear it. */
  z.object({ type: z.literal("error"), message: z.string().nullable() }),
]);
export type ToPage = z.infer<typeof toPageSchema>;

export const fromPageSchema = z.object({ type: z.enum(["ready", "stop", "open-suite"]) });
export type FromPage = z.infer<typeof fromPageSchema>;

/** A page's own state. The page sends it at each change, and the host sends it back when the page is opened again. */
export const keptSchema = z.object({ type: z.literal("kept"), state: z.unknown() });
export type KeptState = z.infer<typeof keptSchema>;

/** What VS Code keeps of a page across a reload. `kept` is the page's own state. */
export const pageStateSchema = z.object({ page: z.string(), suite: z.string(), kept: z.unknown().optional() });
export type PageState = z.infer<typeof pageStateSchema>;
