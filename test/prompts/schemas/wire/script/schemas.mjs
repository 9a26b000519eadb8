import { z } from "zod";
import { Shelf } from "./places.mjs";

export const Verdict = z.object({ reason: z.string().describe("Why"), fits: z.boolean() });

const Author = z.object({ name: z.string().describe("The full name") });

export const Book = z
  .object({
    title: z.string().min(1).describe("As on the cover"),
    pages: z.number().int().min(1).max(5000),
    cover: z.enum(["soft", "hard"]),
    author: Author,
    editors: z.array(Author).max(3).describe("In the order of the title page"),
    note: z.string().nullable(),
    kind: z.literal("book"),
    code: z.union([z.number(), z.string()]),
  })
  .describe("A book of the library");

export const Search = z.object({
  query: z.string().trim().describe("Words of the title").optional(),
  limit: z.number().positive().default(5),
  genre: z.enum(["crime", "poetry"]).nullish().describe("Narrows the search"),
});

export const Loan = z.object({
  shelf: Shelf.describe("Where it goes back"),
  due: z.string().regex(/^\d+$/),
  site: z.string().url(),
  form: z.discriminatedUnion("medium", [
    z.object({ medium: z.literal("print"), pages: z.number() }),
    z.object({ medium: z.literal("audio") }),
  ]),
});

export const Counts = z.object({ byGenre: z.record(z.string(), z.number()), more: z.object({}).passthrough() });

const Tag = z.string().max(20);

export const Sundry = z.object({
  tag: Tag,
  again: Tag.nullable(),
  first: Author.nullable().optional(),
  second: Author.describe("Who helped"),
  checked: z
    .string()
    .refine((text) => text !== "")
    .nullable(),
  contact: z.string().email(),
  id: z.string().uuid(),
  at: z.string().datetime(),
  day: z.string().date(),
  code: z.string().length(4).startsWith("a."),
  share: z.number().gt(0).lt(1).multipleOf(0.25),
  count: z.number().int().nonnegative().default(0),
  size: z.union([z.literal("s"), z.literal("m")]),
  mixed: z.union([z.literal(1), z.literal("one"), z.null()]),
  either: z.string().min(1).or(z.array(z.string()).nonempty()),
  maybe: z.boolean().nullish(),
  coerced: z.coerce.number(),
});

export const Loose = z.object({
  anything: z.any(),
  list: z.array(z.unknown()).length(2),
  pair: z.tuple([z.string(), z.number()]),
  holes: z.array(z.string().optional()),
  byCover: z.record(z.enum(["soft", "hard"]), z.number()),
  extra: z.object({ a: z.string() }).catchall(z.number()),
  closed: z.object({ a: z.string() }).strict().partial(),
  both: z.object({ a: z.string() }).and(z.object({ b: z.string() })),
  length: z.string().transform((text) => text.length),
});

export const Topic = z.object({ name: z.string(), narrower: z.array(z.lazy(() => Topic)) });

export const Nothing = z.object({});
