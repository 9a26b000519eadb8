import { expect, test } from "vitest";
import { loadSuite } from "../../src/suite/load";
import { folderWith } from "../support/project";

const load = (name, text) => loadSuite(folderWith({ [name]: text }).path(name));
const MESSAGES = 'messages:\n  - { role: user, content: "Translate {{word}}" }\n';

test.each([
  ["words.yml", `${MESSAGES}testData: [{ word: cat }]\nevaluators: [{ string: { contains: chat } }]\n`],
  [
    "words.yaml",
    'prompts: ["Translate {{word}}"]\nproviders: ["openai:gpt-4o"]\ntests: [{ vars: { word: cat }, assert: [{ type: contains, value: chat }] }]\n',
  ],
])("another tool's file is known by its keys when it is named %s", async (name, text) => {
  const { program, cases } = await load(name, text);
  expect(program.request({}, cases[0]).messages).toEqual([{ role: "user", content: "Translate cat" }]);
});

test("a file of messages alone is no suite, and the error says how to make one", async () => {
  await expect(load("words.yml", MESSAGES)).rejects.toThrow(/not a suite.*burnish init/);
});
