import { readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { chat, rate } from "../../src/features/playground";
import { bestOf } from "../../src/runs/view";
import { applyBest, bestResultsOf, project, SUITE } from "../support/project";
import { jsonLines, shownPrompt } from "../support/sorting-task";

const SCRIPT = `export const log: string[] = [];
export function begin(values: { input: string }) { log.push(values.input); }

/**
 * Adds numbers.
 * @param b The second
 */
export function add(a: number, b: number = 1) { log.push("add"); return a + b; }

/** Shouts. */
export const shout = async ({ text, mood }: { text: string; mood?: "glad" | "sad" }) => {
  if (text === "throw") throw new Error("too loud");
  if (text === "crash") process.exit(7);
  while (text === "hang");
  return text.toUpperCase();
};
`;
const PYTHON = `log = []
def begin(values):
    log.append(values["input"])

def add(a: int, b: int = 1):
    """Adds numbers."""
    log.append("add")
    return a + b
`;

/** Makes the calls that the case's input lists, one a step, and then says the last result. */
function obedient({ messages }) {
  const results = messages.filter(({ role }) => role === "tool");
  const call = JSON.parse(messages.findLast(({ role }) => role === "user").content)[results.length];
  return call ? { calls: [call] } : (results.at(-1)?.content ?? "nothing");
}
const doing = (calls, more = {}) => ({ input: JSON.stringify(calls), expected: "?", ...more });
async function agent(rows, { tools, ...suite } = {}, { answer = obedient, files } = {}) {
  const all = { "sort.md": "Help.", "t.ts": SCRIPT, "t.py": PYTHON, "cases.jsonl": jsonLines(rows), ...files };
  const user = await project({ answer, files: all, suite: { tools: { file: "t.ts", ...tools }, ...suite } });
  symlinkSync(path.resolve("node_modules"), user.path("node_modules"), "junction");
  return user;
}
const resultsOf = async (user) => bestResultsOf(await user.evaluate());
const offered = ({ tools }) => tools.map((tool) => tool.function);

describe("a tool loop", () => {
  test.each(["t.ts", "t.py"])("runs the plain functions of %s, each case with a state of its own", async (file) => {
    const rows = [
      [
        ["add", { a: 2, b: 3 }],
        ["add", { a: 5 }],
      ],
      [],
    ].map((calls) => doing(calls, { expected: { log: [JSON.stringify(calls), ...calls.map(() => "add")] } }));
    const user = await agent(rows, {
      tools: { file, setup: "begin", state: "log" },
      checks: [{ type: "javascript", value: "true" }],
    });
    const [first] = await resultsOf(user);
    expect(first.trace.map(({ kind, output }) => [kind, output])).toEqual([
      ["model", 'add({"a":2,"b":3})'],
      ["tool", "5"],
      ["model", 'add({"a":5})'],
      ["tool", "6"],
      ["model", "6"],
    ]);
    expect(offered(user.endpoint.requests[0])[0]).toMatchObject({
      name: "add",
      description: "Adds numbers.",
      parameters: { required: ["a"], properties: { a: { type: expect.stringMatching(/number|integer/) } } },
    });

    const whole = file === "t.ts" ? "export const all = () => ({ log });" : "def all():\n    return {'log': log}";
    user.write(file, `${user.read(file)}\n${whole}\n`);
    user.configure({ tools: { file, setup: "begin", state: "all" }, checks: [{ type: "state", ordered: true }] });
    expect((await resultsOf(user)).map(({ score }) => score)).toEqual([1, 1]);
  });

  test("what a tool throws goes to the model, and a crash or a hang is that case's error alone", async () => {
    const rows = ["throw", "crash", "hang", "hi"].map((text) => doing([["shout", { text }]]));
    const results = await resultsOf(await agent(rows, { tools: { timeoutSeconds: 3 } }));
    expect(results.map(({ output, error }) => error ?? output)).toEqual([
      "Error: too loud",
      expect.stringMatching(/^The tool shout failed: it ended with exit code 7/),
      expect.stringMatching(/^The tool shout gave no answer in 3 s/),
      "HI",
    ]);
    expect(results[1].trace).toHaveLength(1);
  });

  test("a case mocks results and offers a subset, and the step limit holds", async () => {
    const again = ["add", { a: 1 }];
    const rows = [
      doing([again], { mocks: '{"add": 99}' }),
      doing([["shout", { text: "a" }]], { tools: "add" }),
      doing([again, again, again, again]),
    ];
    const user = await agent(rows, { tools: { maxSteps: 3 } });
    const [mocked, narrowed, endless] = await resultsOf(user);
    expect([mocked.output, narrowed.output]).toEqual(["99", 'Error: there is no tool "shout". There are: add.']);
    expect([endless.trace.length, endless.feedback]).toEqual([
      6,
      expect.stringContaining("still calling tools after 3 steps"),
    ]);
  });

  test("a call in the reply's text counts only where the suite says so, and one in a stream always", async () => {
    const answer = ({ messages }) =>
      messages.at(-1).role === "tool" ? "ok" : '```json\n{"name": "add", "arguments": {"a": 1}}\n```';
    const user = await agent([{ input: "Add", calls: "add" }], {}, { answer });
    expect((await resultsOf(user))[0].score).toBe(0);
    user.configure({ tools: { file: "t.ts", textCalls: true } });
    expect((await resultsOf(user))[0].score).toBe(1);

    const pieces = [{ id: "x", function: { name: "add", arguments: '{"a"' } }, { function: { arguments: ": 41}" } }];
    const chunks = [
      ...pieces.map((piece) => ({ delta: { tool_calls: [{ index: 0, ...piece }] } })),
      { finish_reason: "tool_calls" },
    ];
    user.endpoint.answer = () => (response) =>
      response
        .writeHead(200, { "content-type": "text/event-stream" })
        .end(chunks.map((each) => `data: ${JSON.stringify({ choices: [each] })}\n\n`).join(""));
    user.write("other.md", "Stream.");
    user.configure({ prompt: "other.md", tools: { file: "t.ts", maxSteps: 1 } });
    expect((await resultsOf(user))[0].trace[1].output).toBe("42");
  });

  test.each([
    ["add, shout", {}, 1, "It called the right tools."],
    [["shout", "add"], { ordered: true }, 0.5, "in the order shout, add"],
    [[{ name: "add", args: { a: 1, b: 9 } }, "shout"], {}, 0.875, 'In add, "b" is 2 and should be 9.'],
    [["add"], {}, 0.5, 'It should not have called "shout".'],
    [[], {}, 0, "should not have called"],
  ])("tool-calls with %j %j gives %d", async (value, options, score, feedback) => {
    const row = doing(
      [
        ["add", { a: 1, b: 2 }],
        ["shout", {}],
      ],
      { mocks: { add: 3, shout: "" } },
    );
    const checks = [
      { type: "tool-calls", value, ...options },
      ...[2, 3].map((most) => ({ type: "max-steps", value: most, weight: 0 })),
    ];
    const [result] = await resultsOf(await agent([row], { checks }));
    expect(result.checks).toEqual([score, 0, 1]);
    if (score < 1) expect(result.feedback).toContain(feedback);
  });

  test.each([
    [{ tools: "ad" }, {}, /cases\.jsonl:1: There is no tool "ad"\. Did you mean "add"\?/],
    [{ mocks: "rain" }, {}, /"mocks" must map tools to their results/],
    [{}, { file: "sort.md" }, /No tool is defined here/],
  ])("%j with %j is refused", async (more, tools, message) => {
    await expect((await agent([doing([], more)], { tools })).evaluate()).rejects.toThrow(message);
  });

  test("the user is asked before any tool runs, and an untrusted workspace runs none", async () => {
    const user = await agent([doing([])]);
    const asked = [];
    expect(await user.evaluate({ allow: async (permissions) => asked.push(...permissions) < 0 })).toBeUndefined();
    expect(asked).toContainEqual({ kind: "command", command: "the tools in t.ts", folder: user.root });
    await expect(user.evaluate({ defaults: { trusted: false } })).rejects.toThrow(
      "These tools are code, and the workspace is not trusted",
    );
  });
});

describe("descriptions", () => {
  const rows = (tool) =>
    Array.from({ length: 36 }, (_, at) => ({ input: `Request ${at}`, calls: tool, mocks: { [tool]: 1 } }));
  /** It picks a tool only once that tool's own description says to. */
  function answer(request) {
    if (request.role === "reflector") return `\`\`\`\n${shownPrompt(request)}\nPick "me".\n\`\`\``;
    const picked = offered(request).find(({ description }) => description.includes("Pick"));
    return picked && request.messages.at(-1).role === "user" ? { calls: [[picked.name, {}]] } : "No";
  }
  const SERVER = readFileSync("examples/mcp/server.mjs", "utf8");
  const SHOP = readFileSync("examples/tools/shop.ts", "utf8");

  test.each([
    [{ file: "t.ts" }, "add", " * Adds numbers.\n", ' * Adds numbers.\n * Pick "me".\n'],
    [{ file: "t.py" }, "add", 'Adds numbers."""', /Adds numbers\.\s+Pick \\?"me\\?"\."""/],
    [{ file: "shop.ts" }, "trackOrder", '"Looks up an order."', /Looks up an order\.(?:\\n|\n)Pick/],
    [{ file: "s.mjs", mcp: "node s.mjs" }, "add", '"Adds."', /Adds\.(?:\\n|\n)Pick/],
  ])("of %j are optimized, and written back to their own place", async (tools, name, before, after) => {
    const user = await agent(
      rows(name),
      { tools, keep: ["Help."], maxExamples: 0 },
      { answer, files: { "s.mjs": SERVER, "shop.ts": SHOP } },
    );
    const { folder, view } = await user.optimize();
    expect(view.ended).toMatchObject({ verdict: "better", test: { before: 0, after: 1 } });
    expect(user.read(tools.file)).toContain(before);
    await applyBest({ folder, view });
    expect(user.read(tools.file)).toMatch(after);
    expect([user.read("sort.md"), (await user.evaluate({ cache: false })).view.ended.score]).toEqual(["Help.", 1]);
  });
});

test("a tool's description quotes training requests for it, its argument's their values, and none is held out", async () => {
  const request = (at) => ({
    input: `Trace order-${at}`,
    calls: [{ name: "trackOrder", args: { order: `order-${at}` } }],
    mocks: { trackOrder: 1 },
  });
  const data = { train: [0, 1].map(request), validation: [2, 3].map(request), test: [4, 5].map(request) };
  const answer = ({ role, tools, messages }) =>
    role === "task" && JSON.stringify(tools).includes("For example") && messages.length === 2
      ? { calls: [["trackOrder", { order: messages[1].content.slice(6) }]] }
      : "Sure, I see no way.";
  const files = { "shop.ts": readFileSync("examples/tools/shop.ts", "utf8") };
  const { view } = await (await agent([], { tools: { file: "shop.ts" }, data }, { answer, files })).optimize();
  expect(bestOf(view).texts).toMatchObject({
    lookUp: "Looks up a tea.",
    trackOrder: expect.stringMatching(/^Looks up an order\. For example: "Trace order-[01]", "Trace order-[01]"\.$/),
    "trackOrder.order": expect.stringMatching(/^The order\. For example: "order-[01]", "order-[01]"\.$/),
  });
});

describe("an MCP server", () => {
  const files = { "s.mjs": `console.log("Starting");\n${readFileSync("examples/mcp/server.mjs", "utf8")}` };

  test("lists and runs the tools, in a process of its own for each case, and refuses bad arguments to the model", async () => {
    const rows = [
      [
        ["add", { note: "milk" }],
        ["search", { word: "Milk" }],
      ],
      [["add", { note: "eggs" }]],
      [["search", { word: 7 }]],
    ].map((calls) => doing(calls));
    const user = await agent(rows, { tools: { file: undefined, mcp: "node s.mjs" } }, { files });
    expect((await resultsOf(user)).map(({ output }) => output)).toEqual([
      "milk",
      "Saved as note 3",
      expect.stringMatching(/^Error: .*word/s),
    ]);
    expect(offered(user.endpoint.requests[0])[0]).toMatchObject({
      name: "search",
      parameters: { properties: { word: { description: "The query" } } },
    });
  });

  test("that cannot start stops the run, with its own words", async () => {
    const user = await agent([doing([])], { tools: { file: undefined, mcp: "node gone.mjs" } });
    expect((await user.evaluate()).view.ended).toMatchObject({
      status: "stopped",
      cause: { message: expect.stringMatching(/The MCP server gave no tools/) },
    });
  });
});

test("the playground uses the tools, and a rating saves their calls for the next run", async () => {
  const answer = (request) => (request.role === "judge" ? '{"pass": true}' : obedient(request));
  const user = await agent([doing([])], { data: undefined }, { answer });
  const side = { fields: {}, history: [], message: '[["add", {"a": 4}]]' };
  const [{ values, text, calls }] = await chat(user.path(SUITE), [side], new Map(), user.shell());
  expect(calls).toEqual([{ name: "add", args: { a: 4 }, result: "5" }]);

  await rate(user.path(SUITE), { group: "sums", rating: "up", comment: "", reply: text, calls, values });
  user.write("t.ts", SCRIPT.replace("a + b", "0"));
  expect((await resultsOf(user))[0]).toMatchObject({ output: "5", score: 1 });
});
