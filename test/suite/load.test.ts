import { expect, test } from "vitest";
import { loadSuite } from "../../src/suite/load";
import { folderWith } from "../support/project";

const FILES = { "p.md": "Say {{text}}", "bare.md": "Be brief.", "d.csv": "Text,Expected,label\na,1,x\nb,,y\n" };
const load = (yaml, files = {}) =>
  loadSuite(folderWith({ ...FILES, ...files, "s.burnish.yaml": yaml }).path("s.burnish.yaml"));
const BASE = "prompt: p.md\ndata: d.csv\n";

test.each([
  [`${BASE}modle: x`, ':3: Unknown key "modle". Did you mean "model"?'],
  ["promt: p.md", ':1: Unknown key "promt". Did you mean "prompt"?'],
  [`${BASE}model:\n  name: x\n  baseURL: y`, ':5: Unknown key "baseURL". Did you mean "baseUrl"?'],
  [`${BASE}budget: { call: 5 }`, ':3: Unknown key "call". Did you mean "calls"?'],
  [`${BASE}budget: ligth`, ':3: "budget" cannot be "ligth". Did you mean "light"?'],
  [`${BASE}budget: 400`, ':3: "budget" must be a text or a map of keys.'],
  [`${BASE}budget: { calls: 0 }`, ':3: "calls" must be above 0.'],
  [`${BASE}concurrency: many`, ':3: "concurrency" must be a'],
  [`${BASE}checks:\n  - equals\n  - type: contians`, ':5: "type": Unknown check "contians". Did you mean "contains"?'],
  [`${BASE}checks: [equal]`, 'Unknown check "equal". Did you mean "equals"?'],
  [`${BASE}checks:\n  - { type: regex, value: "(" }`, ":4: regex: Invalid regular expression"],
  [`${BASE}checks: [llm-rubric]`, ':3: llm-rubric: Give the rubric as its "value"'],
  [`${BASE}checks: [fields]`, "d.csv:2: fields cannot score this case"],
  [`${BASE}checks: [{ type: contains, value: "{{lable}}" }]`, 'no column for {{lable}}. Did you mean "label"?'],
  [`${BASE}expected: lable`, ':3: The cases have no column "lable". Did you mean "label"?'],
  [`${BASE}model: { name: x, baseUrl: "localhost:8080" }`, "It must be a URL"],
  [`${BASE}model: { name: x, baseUrl: "http://me:pw@127.0.0.1/v1" }`, "no user name, password or query"],
  [`${BASE}model: { name: x, apiKeyEnv: sk-123 }`, "never the key itself"],
  [`${BASE}seed: [`, ":3: This is not valid YAML"],
  ["data: d.csv", '"prompt" is missing'],
  [`${BASE}version: 2`, "Update Burnish"],
  ["", "This is not a suite"],
  ["prompt: p.md", ":1: The suite has no cases"],
  ["prompt: p.md\n\ndata: gone.csv", ":3: There is no file"],
  ["data: d.csv\nprompt: gone.md", ":2: There is no file"],
  ["prompt: p.md\ndata: { train: d.csv }", '"validation" is missing'],
  ["prompt: bare.md\ndata: d.csv", ":2: Nothing of a case would reach the model"],
  ["prompt: p.md\ndata: [{ text: a }]", ":2: No case has an expected answer"],
  ["prompt: p.md\ndata:\n  - { text: a, expected: b }\n  - { expected: c }", ':4: This case has no "text"'],
  ["prompt: { a: p.md, b: p.md }\ndata: d.csv", 'The parts "a" and "b" overlap'],
])("%j is refused with its line and the fix", async (yaml, message) => {
  await expect(load(yaml)).rejects.toThrow(message);
});

test("headers match in any case, and an empty answer is no answer", async () => {
  const { cases } = await load(BASE);
  expect(cases.map(({ input, expected }) => [input, expected])).toEqual([
    ["a", "1"],
    ["b", undefined],
  ]);
});

test("the suite can name the columns", async () => {
  const { cases } = await load("prompt: bare.md\ndata: d.csv\ninput: Text\nexpected: label");
  expect(cases[1]).toMatchObject({ input: "b", expected: "y" });
});

test("inline cases keep their spelling, and each kind of answer gets its default check", async () => {
  const { cases, checks } = await load(
    "prompt: p.md\ndata:\n  - { text: 007, expected: 1.10 }\n  - { text: b, expected: { n: 3 } }",
  );
  expect(cases.map(({ input, expected }) => [input, expected])).toEqual([
    ["007", "1.10"],
    ["b", { n: 3 }],
  ]);
  expect(checks.map(({ name }) => name)).toEqual(["equals", "fields"]);
});

test("a weight may be written with a decimal point", async () => {
  expect((await load(`${BASE}checks: [{ type: equals, weight: 2.0 }]`)).checks[0].weight).toBe(2);
});
