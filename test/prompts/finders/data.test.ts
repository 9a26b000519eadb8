import { expect, test } from "vitest";
import { findAtKeyPath, findInSource } from "../../../src/prompts/finders";
import { promptsIn } from "./listing";

const AGENTS = {
  "a.yaml": "agents:\n  - name: triage\n    system: s\n    user: Sort this ticket, please\n    model: m\n",
  "a.json": '{"agents": [{"system": "s", "user": "Sort this ticket, please", "name": "triage", "model": "m"}]}',
  "a.toml": '[[agents]]\nname = "triage"\nsystem = "s"\nuser = "Sort this ticket, please"\nmodel = "m"\n',
};

test.each(Object.entries(AGENTS))("%s: a string goes by its key path, an element by its name", async (file, source) => {
  expect(await promptsIn(file, source)).toEqual([
    "agents.triage.system system agents.triage.system:0",
    "agents.triage.user user agents.triage.system:1",
  ]);
  expect((await findAtKeyPath(file, source, ["agents", 0, "system"]))?.name).toBe("agents.triage.system");
  expect((await findAtKeyPath(file, source, ["agents", 0, "name"]))?.name).toBe("agents.0.name");
  expect(await findAtKeyPath(file, source, ["agents", 1, "system"])).toBeUndefined();
});

test("GitHub Models' messages are prompts, and its tests are not", async () => {
  const source = `
messages:
  - { role: system, content: s }
  - { role: user, content: "{{input}}" }
testData:
  - input: You are a helpful assistant.
evaluators:
  - llm: { systemPrompt: You are a strict judge., prompt: Rate it }`;
  expect(await promptsIn("a.prompt.yml", source)).toEqual(["system system system:0", "user user system:1"]);
});

test("promptfoo's inline prompts are prompts, and its files and tests are not", async () => {
  const source = "prompts:\n  - a {{x}}\n  - file://b.txt\n  - c\ntests:\n  - vars: { prompt: Write me a poem }\n";
  expect(await promptsIn("promptfooconfig.yaml", source)).toEqual(["prompts.0", "prompts.2"]);
});

test.each(["package.json", "locales/en/app.json", ".github/workflows/ci.yml", "a.burnish.yaml"])(
  "%s holds no prompts",
  async (file) => {
    const source = '{"prompt": "Type your name here"}';
    expect([await promptsIn(file, source), await promptsIn("a.json", source)]).toEqual([[], ["prompt"]]);
  },
);

test("names are unique, and hold nothing that would end a place", async () => {
  const all = await findInSource("a.yaml", '"a/b#c\\\\d": x\na-b-c-d: y\n---\nz: z\n');
  expect(all?.map(({ name }) => name)).toEqual(["a-b-c-d", "a-b-c-d.2", "1.z"]);
});

const BOMB = Array.from({ length: 12 }, (_, at) => `k${at}: &k${at} [${Array(9).fill(at ? `*k${at - 1}` : "x")}]`);

test.each([
  ["a.py", /over 5 MB/, "#".repeat(5_000_001)],
  ["a.json", /a\.json:1: .*over 100 levels/, "[".repeat(1e6)],
  ["a.ipynb", /over 100 levels/, '{"a":'.repeat(1e5)],
  ["a.yaml", /a\.yaml:1: .*over 100 levels/, "[".repeat(1e6)],
  ["a.yaml", /The aliases expand/, BOMB.join("\n")],
  ["a.toml", /nested/, `a = ${"[".repeat(1e5)}${"]".repeat(1e5)}`],
  ["a.js", /nested too deeply/, `p = ${'"a" + '.repeat(5e4)}"a"`],
])("%s is refused with %s", async (file, message, source) => {
  await expect(findInSource(file, source)).rejects.toThrow(message);
});
