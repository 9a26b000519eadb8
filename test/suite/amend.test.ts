import path from "node:path";
import { expect, test } from "vitest";
import { spliced } from "../../src/prompts/splice";
import { parseSuite } from "../../src/suite/schema/parse";
import { addingKept, settingSchema } from "../../src/suite/writing/amend";

const FILE = path.resolve("a.burnish.yaml");
const KEPT = 'Say: "no"\n# never';

test.each([
  ["no list", "# Mine\nprompt: a.md # here\ndata: [{ input: 007 }]"],
  ["a block list", "prompt: a.md\nkeep:\n    # Legal\n    - Be kind. # why\nseed: 1\n"],
  ["a flow list", "prompt: a.md\nkeep: [Be kind.] # why\n"],
  ["an empty list", "prompt: a.md\nkeep: []\n"],
  ["JSON", '{ "prompt": "a.md" }'],
])("a kept text is added once to a suite with %s, and nothing is taken out", (_, source) => {
  const splices = addingKept(FILE, source, KEPT);
  const before = parseSuite(source, FILE).settings;
  expect(splices.map(({ start, end }) => end - start)).toEqual([0]);
  expect(parseSuite(spliced(source, splices), FILE).settings).toEqual({
    ...before,
    keep: [KEPT, ...(before.keep ?? [])],
  });
  expect(addingKept(FILE, spliced(source, splices), KEPT)).toEqual([]);
});

test("a schema is added, or takes the place of another", () => {
  const set = (source) => spliced(source, settingSchema(FILE, source, { file: path.resolve("app.py"), name: "Reply" }));
  expect(set("prompt: a.md\n")).toBe('prompt: a.md\nschema: "app.py#Reply"\n');
  expect(set("schema: old.json # mine\nprompt: a.md\n")).toBe('schema: "app.py#Reply" # mine\nprompt: a.md\n');
});
