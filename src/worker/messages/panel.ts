import * as z from "zod";
import { eventSchema } from "../../runs/events";
import { NEXT_ACTIONS } from "../../runs/view/causes";

/** The messages between the extension host and a run's panel. */

export const toPanelSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("events"),
    events: z.array(eventSchema),
    /** More of the journal follows at once, so the view is not drawn yet. */
    isPartial: z.boolean(),
    /** Who is executing the run: this window, which can stop it, another process, or nobody. */
    runner: z.enum(["here", "elsewhere", "none"]),
  }),
  z.object({ type: z.literal("run"), folder: z.string() }),
  z.object({ type: z.literal("overview"), overview: z.string() }),
  z.object({ type: z.literal("results"), events: z.array(eventSchema) }),
  z.object({ type: z.literal("unreadable"), message: z.string() }),
]);
export type ToPanel = z.infer<typeof toPanelSchema>;

export const fromPanelSchema = z.discriminatedUnion("type", [
  z.object({ type: z.enum(["ready", "stop", "resume", "resume-with-needed-cap", "open-suite", "export"]) }),
  z.object({ type: z.literal("share"), selected: z.object({ id: z.int(), name: z.string() }).optional() }),
  z.object({ type: z.literal("next-step"), action: z.enum([...NEXT_ACTIONS, "evaluate"]), key: z.string().optional() }),
  z.object({ type: z.literal("open-case"), case: z.int() }),
  z.object({ type: z.enum(["review", "review-inline", "apply", "want-results"]), candidate: z.int() }),
  z.object({ type: z.literal("rule"), candidate: z.int(), case: z.int(), pass: z.boolean(), reason: z.string() }),
  z.object({ type: z.literal("open-file"), file: z.string() }),
  z.object({ type: z.literal("decide"), key: z.string(), texts: z.record(z.string(), z.string()).nullable() }),
]);
export type FromPanel = z.infer<typeof fromPanelSchema>;

/** What VS Code keeps of a panel across a reload. */
export const panelStateSchema = z.object({ folder: z.string(), selected: z.int().optional() });
export type PanelState = z.infer<typeof panelStateSchema>;
