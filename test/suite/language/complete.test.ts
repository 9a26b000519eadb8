import fc from "fast-check";
import { expect, test } from "vitest";
import { CHECK_KINDS } from "../../../src/checks/table";
import { completionsAt } from "../../../src/suite/language/complete";
import { suiteSchema } from "../../../src/suite/schema";
import { openSuite, replaced } from "./open-suite";

async function labels(marked) {
  const suite = openSuite(marked);
  return (await completionsAt(suite, suite.offset)).map(({ label }) => label);
}

test.each([
  ["prompt: a\nbud|\nseed: 1", "budget", "prompt: a\nbudget: \nseed: 1"],
  ["prompt: a\r\nbu|dg: light\r\n", "budget", "prompt: a\r\nbudget: light\r\n"],
  ["model:\n  name: a\n  |\nseed: 1", "baseUrl", "model:\n  name: a\n  baseUrl: \nseed: 1"],
  ["model:\n  price:\n    o|", "output", "model:\n  price:\n    output: "],
  ["budget: { calls: 1, | }", "usd", "budget: { calls: 1, usd:  }"],
  ["budget: {u|\nseed: 1", "usd", "budget: {usd: \nseed: 1"],
  ["judge: { price: { in|} }", "input", "judge: { price: { input: } }"],
  ["budget: {\n  calls: 1,\n  m|\n}", "minutes", "budget: {\n  calls: 1,\n  minutes: \n}"],
  ["budget: h| # why", "heavy", "budget: heavy # why"],
  ['budget: "m|"', "medium", 'budget: "medium"'],
  ["model: { provider: | }", "local", "model: { provider: local }"],
  ["checks:\n  - equals\n  - |", "regex", "checks:\n  - equals\n  - regex"],
  ["checks:\n- |", "type", "checks:\n- type: "],
  ["checks:\n  - type: regex\n    w|", "weight", "checks:\n  - type: regex\n    weight: "],
  ["checks: [equals, llm-|]", "llm-rubric", "checks: [equals, llm-rubric]"],
  ["checks: [{ type: c|", "contains", "checks: [{ type: contains"],
  ["data:\n  train: c|", "cases.csv", "data:\n  train: cases.csv"],
  ["data: { test: m| }", "more, newer.xlsx", 'data: { test: "more, newer.xlsx" }'],
  ["schema: app/reply.py#|", "Reply", "schema: app/reply.py#Reply"],
  ["prompt: app/s|", "support.py", "prompt: app/support.py"],
  ["prompt:\n  system: app/support.py#|OLD", "SYSTEM_PROMPT", "prompt:\n  system: app/support.py#SYSTEM_PROMPT"],
])("%j completes to %s", async (marked, label, result) => {
  const suite = openSuite(marked);
  const item = (await completionsAt(suite, suite.offset)).find((each) => each.label === label);
  expect(item && replaced(suite.text, item.range, item.insert)).toBe(result);
});

test("keys come from the schema, less those that are there", async () => {
  const all = Object.keys(suiteSchema.shape);
  expect(await labels("|")).toEqual(all);
  expect(await labels("prompt: a\n|\nseed: 1")).toEqual(all.filter((key) => key !== "prompt" && key !== "seed"));
});

test("check types come from their table", async () => {
  expect(await labels("checks:\n  - type: |")).toEqual([...CHECK_KINDS.keys()]);
});

test("only files of the right kind are offered", async () => {
  expect(await labels("data: |")).toEqual(["app/", "cases.csv", "more, newer.xlsx"]);
  expect(await labels("prompt: |")).toEqual(["app/", "sort.md"]);
});

test.each([
  "# bud|",
  "seed: |",
  "data:\n  - input: |",
  "checks:\n  - value: >\n      Be |",
  "checks:\n  - value: |",
  "prompt: gone.py#|",
  "data: gone/|",
])("%j has nothing to offer", async (marked) => {
  expect(await labels(marked)).toEqual([]);
});

test("in a text cut anywhere, a completion's range holds the cursor", async () => {
  const suite = openSuite(
    'prompt: "app/support.py#S"\nchecks:\n  - { type: regex, value: [a] }\nmodel:\n  name: &a b\n',
  );
  const offset = fc.nat(suite.text.length);
  const holds = fc.asyncProperty(offset, offset, async (cut, resume) => {
    const text = suite.text.slice(0, cut) + suite.text.slice(resume);
    for (const { range } of await completionsAt({ ...suite, text }, cut)) {
      expect(range.start <= cut && cut <= range.end && !text.slice(range.start, range.end).includes("\n")).toBe(true);
    }
  });
  await fc.assert(holds, { seed: 1, numRuns: 300 });
});
