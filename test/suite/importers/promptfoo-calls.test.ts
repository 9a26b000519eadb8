import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { kindOf } from "../../../src/checks/table";
import { runJson } from "../../../src/reports/json";
import { junitOf } from "../../../src/reports/junit";
import { modelsOf } from "../../../src/suite/models";
import { parseSuite } from "../../../src/suite/schema/parse";
import { burnish } from "../../support/cli";
import { endpointThat, folderWith } from "../../support/project";
import { ran } from "./foreign";

const CONFIG = "promptfooconfig.yaml";
const config = (changes, files = {}) => ({
  [CONFIG]: { prompts: ["{{say}}"], providers: ["openai:mock"], tests: [{ vars: { say: "a" } }], ...changes },
  ...files,
});
const echo = ({ messages }) => messages.at(-1).content;
const outputs = async (files) => (await ran(files, echo)).results.map(({ output, error }) => error ?? output);

describe("a case with no assertion", () => {
  test("shows its output, and neither passes nor fails", async () => {
    const endpoint = await endpointThat(() => "Ahoy");
    const user = folderWith({ [CONFIG]: stringify(config({ providers: ["unheard:of"] })[CONFIG]) });
    const ended = await burnish(user, `eval ${CONFIG} --model m --base-url ${endpoint.url} --fail-under 0.5`);
    expect(ended.stdout).toMatch(/case 1: a\n +Ahoy\n.*Not scored/s);
    expect(ended.stdout).not.toMatch(/%|passed/);
    expect(ended.stderr).toContain("--fail-under needs a score");
  });

  test("is left out of the score", async () => {
    const tests = [{ vars: { say: "a" } }, { vars: { say: "b" }, assert: [{ type: "equals", value: "b" }] }];
    const { view } = await ran(config({ tests }), echo);
    expect(runJson(view)).toMatchObject({
      score: 1,
      errors: 0,
      cases: [{ output: "a", score: null, pass: null }, { pass: true }],
    });
    expect(junitOf(view)).toContain('failures="0" errors="0" skipped="1"');
  });

  test("gives nothing to optimize", async () => {
    await expect(ran(config({}), echo, "optimize")).rejects.toThrow(/no assertion.*can only evaluate/);
  });
});

test.each([
  ["no variable and no test", { prompts: ["Wave."], tests: undefined }, {}, ["Wave."]],
  ["a variable that no test sets", { prompts: ["{{Say}}|{{say}}"] }, {}, ["|a"]],
  ["load", { prompts: ["{{ (say | load).n + 1 }}"], tests: [{ vars: { say: '{"n": 1}' } }] }, {}, ["2"]],
  ["a text file's white space", { prompts: ["file://p.txt"] }, { "p.txt": "\n {{say}}\n" }, ["a"]],
  [
    "messages in one string",
    { prompts: ['[{"role": "user", "content": [{"text": "{{say}}"}, {"text": "!"}]}]'] },
    {},
    ["a!"],
  ],
  ["a prefix and a suffix", { defaultTest: { options: { prefix: "<", suffix: "{{say}}>" } } }, {}, ["<aa>"]],
  [
    "a variable inside a value, but not inside a file's",
    { tests: [{ vars: { say: "{{b}}", b: "{{c}}!", c: "c" } }, "file://t.csv"] },
    { "t.csv": "say,b\n{{b}},x" },
    ["c!", "{{b}}"],
  ],
  [
    "scenarios",
    {
      prompts: ["{{say}}{{n}}"],
      tests: undefined,
      scenarios: [{ config: [{ vars: { n: 1 } }, { vars: { n: 2 } }], tests: [{ vars: { say: "a" } }] }],
    },
    {},
    ["a1", "a2"],
  ],
  [
    "the provider's own prompt, and the tests for both",
    {
      prompts: [
        { label: "one", raw: "1{{say}}" },
        { label: "two:short", raw: "2{{say}}" },
      ],
      providers: [{ id: "openai:mock", label: "fast", prompts: ["two"] }],
      tests: [
        { vars: { say: "a" }, prompts: ["one"] },
        { vars: { say: "b" }, providers: ["fa*"] },
        { vars: { say: "c" }, providers: ["slow"] },
      ],
    },
    {},
    ["2b"],
  ],
  [
    "a stored output",
    { tests: [{ vars: { say: "a" }, options: { storeOutputAs: "first" } }, { vars: { say: "{{first}}b" } }] },
    {},
    ["a", "ab"],
  ],
])("sends %s", async (_, changes, files, sent) => {
  expect(await outputs(config(changes, files))).toEqual(sent);
});

test("each conversation gets its own earlier turns, and each turn is paid for once", async () => {
  const chat = `[{% for turn in _conversation %}{"role": "user", "content": {{ turn.input | dump }}},
{"role": "assistant", "content": {{ turn.output | dump }}},{% endfor %}{"role": "user", "content": {{ say | dump }}}]`;
  const tests = ["a1", "b1", "a2"].map((say) => ({ vars: { say }, metadata: { conversationId: say[0] } }));
  const { requests } = await ran(config({ prompts: ["file://chat.json"], tests }, { "chat.json": chat }), () => "ok");
  expect(requests.map(({ messages }) => messages.map(({ content }) => content).join()).sort()).toEqual([
    "a1",
    "a1,ok,a2",
    "b1",
  ]);
});

test("a table's threshold goes to the assertion at that position", async () => {
  const table = "say,__expected1,__expected2,__config:__expected:threshold\na,levenshtein:abc,levenshtein:a,2";
  expect((await ran(config({ tests: "file://t.csv" }, { "t.csv": table }), echo)).results[0].score).toBe(1);
});

test.each([
  ["json_schema", { json_schema: { name: "n", schema: { type: "object" } } }, "output.n === 1"],
  ["json_object", {}, "JSON.parse(output).n === 1"],
])("with the format %s, an assertion gets what promptfoo gives it", async (type, rest, value) => {
  const prompts = [{ raw: "{{say}}", config: { response_format: { type, ...rest } } }];
  const { results, requests } = await ran(
    config({ prompts, defaultTest: { assert: [{ type: "javascript", value }] } }),
    () => '{"n": 1}',
  );
  expect(requests[0].response_format).toMatchObject({ type, ...rest });
  expect(results[0].score).toBe(1);
});

test.each([
  { name: "find", input_schema: { type: "object" } },
  { functionDeclarations: [{ name: "find", parameters: { type: "OBJECT" } }] },
  { toolSpec: { name: "find", inputSchema: { json: { type: "object" } } } },
])("reads the tool %j", async (tool) => {
  const { requests } = await ran(config({ providers: [{ id: "openai:mock", config: { tools: [tool] } }] }), echo);
  expect(requests[0].tools).toMatchObject([{ function: { name: "find", parameters: { type: "object" } } }]);
});

test("tools are sent, and their calls are the output", async () => {
  const parameters = { type: "object", required: ["city"] };
  const tools = [{ type: "function", function: { name: "find", description: "Finds.", parameters } }];
  const assert = [
    { type: "is-valid-openai-tools-call" },
    { type: "finish-reason", value: "tool_calls" },
    { type: "javascript", value: "output[0]?.function?.name === 'find'" },
  ];
  const replies = { good: { calls: [["find", { city: "Oslo" }]] }, bad: { calls: [["find", {}]] }, none: "Hm." };
  const { results, requests } = await ran(
    config({
      providers: [{ id: "openai:mock", config: { tools, seed: 5 } }],
      tests: [{ vars: { say: Object.keys(replies) }, assert }],
    }),
    (request) => replies[echo(request)],
  );
  expect(requests[0]).toMatchObject({ tools, seed: 5 });
  expect(results.map(({ checks }) => checks)).toEqual([
    [1, 1, 1],
    [0, 1, 1],
    [0, 0, 0],
  ]);
});

test.each([
  [{ type: "llm-rubric", threshold: 0.5 }, { pass: false, score: 0.9 }, 0],
  [{ type: "llm-rubric", threshold: 0.5 }, { pass: true, score: 0.4 }, 0],
  [{ type: "llm-rubric", threshold: 0.5 }, { pass: true, score: 0.6 }, 1],
  [{ type: "model-graded-closedqa" }, { pass: true, score: 0.6 }, 1],
  [{ type: "model-graded-closedqa" }, { pass: false, score: 0.6 }, 0],
])("%j with the verdict %j scores %d", async (assertion, verdict, score) => {
  const files = config({ defaultTest: { assert: [{ ...assertion, value: "Is kind" }] } });
  const { results } = await ran(files, ({ role }) => (role === "judge" ? JSON.stringify(verdict) : "Hi"));
  expect(results[0].score).toBe(score);
});

test("a rubricPrompt is what the judge gets, and an output is never read as its template", async () => {
  const rubricPrompt = [{ role: "user", content: "{{rubric}} for {{who}}: {{ output }}" }];
  const defaultTest = {
    vars: { who: "Al" },
    options: { rubricPrompt },
    assert: [{ type: "llm-rubric", value: "Kind" }],
  };
  const { results, requests } = await ran(config({ defaultTest }), ({ role }) =>
    role === "judge" ? '{"score": 0.25}' : "{{who}}",
  );
  expect(requests[1].messages).toEqual([{ role: "user", content: "Kind for Al: {{who}}" }]);
  expect(results[0]).toMatchObject({ score: 0.25, pass: true });
});

test("answer-relevance holds the judge's guesses against the question", async () => {
  const embedded = [];
  const grade = await kindOf("answer-relevance").grade("Blue.", "Which colour?", {
    options: {},
    threshold: undefined,
    judge: async ({ sample }) => ({ text: `guess ${sample}` }),
    embedder: async ({ messages }) =>
      embedded.push(...messages.map(({ content }) => content)) && { text: "[1, 0.5, 0]" },
  });
  expect(embedded).toEqual(["Which colour?", "guess 0", "guess 1", "guess 2"]);
  expect(grade).toMatchObject({ score: 0.5, pass: true });
});

test("a prompt with an image is refused, since the model would not see it", async () => {
  const chat = [
    {
      role: "user",
      content: [
        { type: "text", text: "{{say}}" },
        { type: "image", source: {} },
      ],
    },
  ];
  await expect(ran(config({ prompts: ["file://p.yaml"] }, { "p.yaml": chat }), echo)).rejects.toThrow(/not text/);
});

describe("the command line's model", () => {
  test.each(["unheard:of", "anthropic:claude-x"])("stands in for %s, and keeps its settings", async (id) => {
    const files = config({ providers: [{ id, config: { temperature: 0.3 }, transform: "output + '!'" }] });
    const { requests, results } = await ran(files, echo, "eval", { overrides: (baseUrl) => ({ model: "m", baseUrl }) });
    expect(requests[0]).toMatchObject({ model: "m", temperature: 0.3 });
    expect(results[0].output).toBe("a!");
  });

  const [OLD, OTHER, NEW] = [1, 2, 3].map((port) => `http://127.0.0.1:${port}/v1`);
  const price = { input: 1, output: 2 };
  test("a price stays unless it is another named model's", () => {
    const priceWith = (model) =>
      modelsOf(parseSuite(stringify({ prompt: "p.md", model }), "/s.yaml"), { model: "m", baseUrl: NEW }).roles.task
        .price;
    expect([{ name: "m", price }, { price }, { name: "other", price }].map(priceWith)).toEqual([
      price,
      price,
      undefined,
    ]);
  });

  test.each([
    [{ name: "e", price }, NEW],
    [{ name: "e", baseUrl: OLD, price }, NEW],
    [{ name: "e", baseUrl: OTHER, price }, OTHER],
  ])("--base-url takes the embedder %j to %s, and keeps each price", (embedder, baseUrl) => {
    const suite = parseSuite(
      stringify({ prompt: "p.md", model: { name: "m", baseUrl: OLD, price }, embedder }),
      "/s.yaml",
    );
    expect(modelsOf(suite, { baseUrl: NEW }).roles).toMatchObject({
      task: { baseUrl: NEW, price },
      embedder: { baseUrl, price },
    });
  });
});
