import { expect, test } from "vitest";
import * as z from "zod";
import { keyTable } from "../../scripts/reference/keys";
import { prose, table } from "../../scripts/reference/markdown";
import { REFERENCE_PAGES } from "../../scripts/reference/pages";
import { modelSchema } from "../../src/providers/settings/schema";
import { read } from "./pages";

test.each(Object.entries(REFERENCE_PAGES))("%s says what the code does", (file, render) => {
  expect(read(file), `${file} is stale. Run "npm run reference"`).toBe(render());
});

test("a table of keys has nested keys, types and defaults", () => {
  const schema = z.object({
    steps: z.array(z.object({ model: modelSchema.optional().describe("Its model.") })).describe("The steps."),
    retry: z
      .union([z.boolean(), z.object({ mode: z.enum(["fast", "slow"]).default("fast").describe("How.") })])
      .optional()
      .describe("Tries again."),
  });
  expect(keyTable(schema).split("\n").slice(2)).toEqual([
    "|`retry`|boolean or map|Tries again.|",
    "|`retry.mode`|`fast`, `slow`|How. Default: `fast`.|",
    "|`steps`|list|The steps. Required.|",
    "|`steps[].model`|[model](#model-keys)|Its model.|",
  ]);
});

test("a key with no description is refused", () => {
  expect(() => keyTable(z.object({ seed: z.int() }))).toThrow('"seed" has no description');
});

test("a description cannot break its table, or be taken for HTML", () => {
  expect(table(["Meaning"], [[prose("a | <b> `<c>`")]])).toContain("|a \\| \\<b> `<c>`|");
});
