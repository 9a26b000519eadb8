import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { diagnose } from "../../../src/suite/language/diagnose";
import { loadSuite } from "../../../src/suite/load";
import { openSuite } from "./open-suite";

async function marks(text) {
  return (await diagnose(openSuite(text))).map(({ range, fix }) => [text.slice(range.start, range.end), fix]);
}

test("a sound suite has no diagnostics, and its data file is not read", async () => {
  expect(await marks("prompt: app/support.py#SYSTEM_PROMPT\ndata: cases.csv\nchecks: [equals]\n")).toEqual([]);
});

test("every fault is marked at once on its own word, with the word that was meant", async () => {
  const text = `prompt:
  system: "app/support.py#SYSTEM_PROMT"
  user: gone.py#USER
data: { train: cases.csv, validation: gone.csv }
checks:
  - equal
  - { type: regex, wieght: 2, vaule: a }
  - { value: b }
model: { temperature: 3, provider: lokal }
budget: hevy
concurency: 4
seed:
`;
  expect(await marks(text)).toEqual([
    ["SYSTEM_PROMT", "SYSTEM_PROMPT"],
    ["gone.py", undefined],
    ["gone.csv", undefined],
    ["equal", "equals"],
    ["wieght", "weight"],
    ["vaule", "value"],
    ["{ value: b }", undefined],
    ["3", undefined],
    ["lokal", "local"],
    ["hevy", "heavy"],
    ["concurency", "concurrency"],
    ["seed", undefined],
  ]);
});

test("a schema's name is looked for too, and a value named path is no file", async () => {
  expect(await marks("prompt: { system: sort.md, format: app/reply.py#Reply }\nvalues: { path: a/b }")).toEqual([]);
  expect(await marks("prompt: sort.md\nschema: app/reply.py#Replay")).toEqual([["Replay", "Reply"]]);
});

test("a selection's name is looked for by its anchor", async () => {
  const suite = (after) => `prompt: app/support.py#mine\nselections:\n  mine: { after: '${after}' }\n`;
  expect(await marks(suite("SYSTEM_PROMPT = "))).toEqual([]);
  expect(await marks(suite("GONE = "))).toEqual([["mine", undefined]]);
});

test.each([
  "",
  "data: cases.csv",
  "prompt: sort.md\nmodle: a",
  "prompt: sort.md\nseed: 1\nseed: 2",
  "prompt: sort.md\nchecks: [equals",
  "prompt: sort.md\ndata: gone.csv",
  "prompt: gone.md\ndata: [{ input: a, expected: b }]",
  "prompt: app/support.py#GONE\ndata: [{ input: a, expected: b }]",
])("%j is told in the words of the command line", async (text) => {
  const suite = openSuite(text);
  writeFileSync(suite.file, text);
  const { reason } = await loadSuite(suite.file).catch((problem) => problem);
  expect((await diagnose(suite)).map(({ message }) => message)).toEqual([reason]);
});

test("a call's function is looked for, and a prompt may only join others", async () => {
  expect(await marks("prompt: app/send.py#WHOLE\ncall: app/send.py#route\n")).toEqual([]);
  expect(await marks("prompt: sort.md\ncall: app/send.py#rout\n")).toEqual([["rout", "route"]]);
});
