import { json } from "node:stream/consumers";
import { expect, test } from "vitest";
import { passed } from "../../src/runs/view";
import { serverThat } from "../support/http-server";
import { bestResultsOf, project } from "../support/project";
import { winnerOf } from "../support/searching";
import { parcels, shownPrompt } from "../support/sorting-task";

const echo = (request) => (request.role === "judge" ? '{"score": 0.5}' : request.text);

async function evaluated(suite, files = {}) {
  const user = await project({ answer: echo, files: { "sort.md": "{{text}}", ...files }, suite });
  const { view } = await user.evaluate();
  const results = bestResultsOf({ view });
  return { view, results, scores: results.map(({ score }) => score), requests: user.endpoint.requests };
}

test("a gate that fails makes the score 0 and spares the judge, and one that passes adds nothing", async () => {
  const checks = [
    { type: "llm-rubric", value: "Good" },
    { type: "json-schema", value: { required: ["a"] } },
  ];
  const { scores, results, requests } = await evaluated({ checks, data: [{ text: '{"a": 1}' }, { text: '{"b": 1}' }] });
  expect([scores, results.map(passed), results[1].checks]).toEqual([
    [0.5, 0],
    [true, false],
    [null, 0],
  ]);
  expect(requests.filter(({ role }) => role === "judge")).toHaveLength(1);
});

test("a check can be for some cases, and weigh by their category", async () => {
  const checks = [
    { type: "contains", value: "a", weightBy: { topic: { legal: 3 } } },
    { type: "contains", value: "z" },
    { type: "contains", value: "q", when: { topic: ["chat"] } },
  ];
  const data = ["legal", "sales", "chat"].map((topic) => ({ text: "a", topic }));
  expect((await evaluated({ checks, data })).scores).toEqual([3 / 4, 1 / 2, 1 / 3]);
});

test("a case brings checks of its own, also in a table", async () => {
  const csv =
    'text,expected,checks\nred,red,"[{""type"": ""contains"", ""value"": ""x""}]"\nred,red,\nred,,"[{""type"": ""regex"", ""value"": ""^{{text}}$""}]"\n';
  expect((await evaluated({ data: "own.csv" }, { "own.csv": csv })).scores).toEqual([0.5, 1, 1]);
});

test.each([
  ["{{a}}{{b}}", true, ["x1", "x2", "y1", "y2"]],
  ["{{a}}{{b}}", false, ['["x","y"][1,2]']],
  ["{% for each in a %}{{each}}{% endfor %}{{b}}", true, ["xy1", "xy2"]],
])("lists in %s, with expand: %s, give %j", async (prompt, expand, outputs) => {
  const data = [{ a: ["x", "y"], b: [1, 2], expected: ["not", "expanded"] }];
  expect((await evaluated({ data, expand }, { "sort.md": prompt })).results.map(({ output }) => output)).toEqual(
    outputs,
  );
});

test.each([
  [{ type: "equals", tolerance: 1 }, 'takes no "tolerance"'],
  [{ type: "consistency" }, 'Set "repeats"'],
  [{ type: "latency" }, '"threshold"'],
  [{ type: "equals", when: { topik: "a" } }, 'Did you mean "topic"'],
  [{ type: "equals", when: { topic: "b" } }, 'values in "when"'],
  [{ type: "equals", weightBy: { topic: { legl: 2 } } }, 'Did you mean "legal"'],
  [{ type: "choice", costs: { red: { bleu: 2 } } }, 'no label "bleu"'],
  [{ type: "llm-rubric", value: "x", votes: 3, batch: 4 }, "not both"],
  [{ type: "llm-dimensions", value: 3 }, "Give the dimensions"],
  [{ type: "python", value: "file://gone.py" }, "There is no file"],
  [{ type: "number" }, "holds no number"],
])("%j is refused before any call", async (check, fix) => {
  await expect(evaluated({ checks: [check], data: [{ text: "a", topic: "legal", expected: "red" }] })).rejects.toThrow(
    fix,
  );
});

test("similar asks the embedder once a case, through the gate, and the journal keeps no vectors", async () => {
  const vectors = { near: [3, 4], far: [0, -1], goal: [0, 2] };
  const baseUrl = await serverThat(async (request, response) => {
    const data = (await json(request)).input.map((text, index) => ({ index, embedding: vectors[text] }));
    response
      .setHeader("content-type", "application/json")
      .end(JSON.stringify({ data: data.reverse(), usage: { prompt_tokens: 2 } }));
  });
  const data = ["near", "far"].map((text) => ({ text, expected: "goal" }));
  const { scores, results, view } = await evaluated({
    data,
    checks: ["similar"],
    embedder: { name: "any", baseUrl, price: { input: 0.02, output: 0 } },
  });
  expect([scores, results.map(passed)]).toEqual([
    [0.8, 0],
    [true, false],
  ]);
  expect(view.roles.find(({ role }) => role === "embedder")).toMatchObject({ calls: 2, usd: expect.closeTo(8e-8, 12) });
});

test("economy is measured against the first prompt's output, and a search finds the shorter one", async () => {
  const answer = (request) =>
    request.role === "reflector"
      ? `\`\`\`\nBe terse. ${shownPrompt(request)}\n\`\`\``
      : "word".repeat(request.text.includes("terse") ? 5 : 10);
  const user = await project({
    answer,
    suite: { data: parcels(60).map(({ parcel }) => ({ parcel })), checks: ["economy"], patience: 1 },
  });
  const run = await user.optimize();
  expect(run.view.ended).toMatchObject({ verdict: "better", test: { before: 0.5, after: expect.closeTo(0.8) } });
  expect(winnerOf(run).texts.prompt).toContain("terse");
});

test("consistency compares a case's repeats, at no further call", async () => {
  const replies = ["red", "red", "blue"];
  const user = await project({
    answer: () => replies.pop(),
    suite: { data: parcels(1), checks: ["consistency"], repeats: 3 },
  });
  expect((await user.evaluate()).view.ended).toMatchObject({ score: expect.closeTo(1 / 3), usage: { calls: 3 } });
});
