import { expect, test } from "vitest";
import { readRows } from "../../src/cases/read-rows";
import { loadSuite } from "../../src/suite/load";
import { folderWith, project, SUITE } from "../support/project";
import { jsonLines } from "../support/sorting-task";

const [system, user, assistant] = ["system", "user", "assistant"].map((role) => (content) => ({ role, content }));
const read = async (name, value) =>
  (await readRows(folderWith({ [name]: JSON.stringify(value) }).path(name))).map(({ values }) => values);

const messages = [system("Be brief."), user("Hi"), assistant("Hello"), user("Capital of Peru?"), assistant("Lima")];

test.each([
  ["a.jsonl", { messages }],
  ["a.jsonl", messages],
  ["a.json", [{ messages }]],
  ["a.json", { messages }],
  ["a.json", { logs: [{ messages }] }],
  ["a.yaml", [{ messages }]],
])("a log in %s gives the last exchange, and the turns before it (%#)", async (name, log) => {
  expect(await read(name, log)).toEqual([
    { input: "Capital of Peru?", expected: "Lima", history: [user("Hi"), assistant("Hello")] },
  ]);
});

test.each([
  [
    "text in parts",
    { id: 1, messages: [user([{ type: "text", text: "a" }]), assistant("b")] },
    { id: 1, input: "a", expected: "b" },
  ],
  [
    "a last word from the user",
    { messages: [user("a"), assistant("b"), user("Thanks")] },
    { input: "a", expected: "b" },
  ],
  ["only a greeting", { messages: [assistant("Hi"), user("a")] }, { input: "a", history: [assistant("Hi")] }],
  ["an answer of its own", { messages: [user("a"), assistant("b")], expected: "c" }, { input: "a", expected: "c" }],
  ["an input of its own", { input: "a", messages }, { input: "a", messages }],
])("a row with %s", async (_, row, values) => {
  expect(await read("a.jsonl", row)).toEqual([values]);
});

test.each([
  [[system("a"), assistant("b")], "no user message"],
  [[user([{ type: "image_url", image_url: {} }])], 'content of the type "image_url"'],
  [[user("a"), { role: "narrator", content: "b" }], 'a message with the role "narrator"'],
])("what a case cannot hold is named, never dropped (%#)", async (log, what) => {
  await expect(read("a.jsonl", { messages: log })).rejects.toThrow(`a.jsonl:1: This conversation has ${what}`);
});

test("a tool call and its result are sent after the question, and a last call is what the case expects", async () => {
  const call = { id: "c1", function: { name: "track", arguments: '{"order":17}' } };
  const [calling, result] = [
    { ...assistant(null), tool_calls: [call] },
    { role: "tool", tool_call_id: "c1", content: "Leeds" },
  ];
  const logs = [
    [user("Where?"), calling, result, assistant("In Leeds")],
    [user("Now?"), calling],
    [user("Hi"), assistant("Hello")],
  ];
  const owner = await project({
    files: { "sort.md": "Be brief.", "cases.jsonl": jsonLines(logs.map((messages) => ({ messages }))) },
  });
  const { cases, program } = await loadSuite(owner.path(SUITE));
  expect(cases.map(({ expected }) => expected)).toEqual(["In Leeds", undefined, "Hello"]);
  expect(cases[1].values.calls).toEqual([{ name: "track", args: { order: 17 } }]);
  expect(program.request({}, cases[0]).messages).toEqual([
    system("Be brief."),
    user("Where?"),
    { ...assistant(""), calls: [{ id: "c1", name: "track", args: '{"order":17}' }] },
    { ...user("Leeds"), answers: "c1" },
  ]);
});
