import * as z from "zod";
import { stepSchema } from "../runs/events";
import { twinSchema, twinSettingsSchema } from "../runs/twin";

/** Every message between the host and the webviews that show no run. Each such page belongs to a suite. */

export const PAGE_KINDS = ["drafts", "playground", "twin"] as const;
export type PageKind = (typeof PAGE_KINDS)[number];

const values = z.record(z.string(), z.json());
const texts = z.record(z.string(), z.string());
const type = z.literal;

const drafts = z.object({
  file: z.string(),
  columns: z.array(z.string()),
  rows: z.array(values),
  rules: z.string(),
  judged: z.boolean(),
  checks: z.array(z.string()),
});
const stage = z.object({
  model: z.string(),
  texts,
  fields: z.array(z.object({ name: z.string(), value: z.string(), choices: z.array(z.string()) })),
  groups: z.array(z.string()),
});
export const toolUses = z.array(z.object({ name: z.string(), args: z.json(), result: z.string() })).optional();
const said = z.union([
  z.object({ values, text: z.string(), cutOff: z.boolean(), calls: toolUses, trace: z.array(stepSchema) }),
  z.object({ error: z.string() }),
]);
const rival = z.object({ spelled: z.string(), label: z.string() });

export const toPageSchema = z.discriminatedUnion("type", [
  /** What is being done, or `null` when it is over. */
  z.object({ type: type("busy"), message: z.string().nullable() }),
  z.object({ type: type("fault"), message: z.string().nullable() }),
  z.object({ type: type("drafts"), drafts }),
  /** What Optimize would take. */
  z.object({ type: type("outlook"), cap: z.string(), lines: z.array(z.string()) }),
  z.object({ type: type("stage"), stage }),
  z.object({ type: type("rival"), rival }),
  z.object({ type: type("text"), side: z.int(), text: z.string() }),
  z.object({ type: type("said"), sides: z.array(said) }),
  z.object({ type: type("rated"), key: z.string(), file: z.string() }),
  z.object({ type: type("recording"), on: z.boolean() }),
  z.object({ type: type("heard"), text: z.string() }),
  z.object({ type: type("curve"), curve: z.array(z.number()), text: z.string() }),
  z.object({ type: type("twin"), twin: twinSchema }),
]);
export type ToPage = z.infer<typeof toPageSchema>;
export type ToPageOf<T extends ToPage["type"]> = Extract<ToPage, { type: T }>;

export const fromPageSchema = z.discriminatedUnion("type", [
  z.object({ type: z.enum(["ready", "stop", "open-suite", "pick-rival", "record"]) }),
  z.object({ type: type("draft"), count: z.int().positive().max(10_000), intent: z.string().optional() }),
  z.object({ type: type("save"), rows: z.array(values), rules: z.string() }),
  /** `cap` is the one that the user saw beside the button. */
  z.object({ type: type("optimize"), cap: z.string().optional() }),
  z.object({
    type: type("say"),
    sides: z
      .array(
        z.object({
          rival: z.string().optional(),
          fields: texts,
          history: z.array(z.object({ role: z.enum(["user", "assistant"]), content: z.string() })),
          message: z.string(),
        }),
      )
      .max(2),
  }),
  z.object({
    type: type("rate"),
    key: z.string(),
    feedback: z.object({
      group: z.string(),
      rating: z.enum(["up", "down"]),
      comment: z.string(),
      reply: z.string(),
      calls: toolUses,
      values,
    }),
  }),
  z.object({ type: type("search"), settings: twinSettingsSchema }),
  z.object({ type: type("copy"), text: z.string() }),
]);
export type FromPage = z.infer<typeof fromPageSchema>;

/** What VS Code keeps of a page across a reload. `kept` is the page's own. */
export const pageStateSchema = z.object({ page: z.enum(PAGE_KINDS), suite: z.string(), kept: z.unknown().optional() });
export type PageState = z.infer<typeof pageStateSchema>;
