import { expect, test } from "vitest";
import { imported, ran } from "./foreign";

const prompt = (changes = {}) => ({
  "greet.prompt.yml": {
    name: "Greeter",
    model: "openai/mock",
    messages: [
      { role: "system", content: "Greet {input}." },
      { role: "user", content: "{{input}}" },
    ],
    testData: [{ input: "Ada", expected: "hello ada" }],
    evaluators: [{ name: "has it", string: { contains: "{{expected}}" } }],
    ...changes,
  },
});

test("the messages go to the file's model with its parameters and schema", async () => {
  const schema = { type: "object", properties: { greeting: { type: "string" } } };
  const { requests, notices } = await ran(
    prompt({
      modelParameters: { temperature: 0.5, maxTokens: 40, topP: 0.9 },
      responseFormat: "json_schema",
      jsonSchema: JSON.stringify({ name: "reply", schema }),
    }),
    () => "{}",
  );
  expect(requests).toMatchObject([
    {
      model: "mock",
      temperature: 0.5,
      max_tokens: 40,
      response_format: { json_schema: { schema } },
      messages: [
        { role: "system", content: "Greet {input}." },
        { role: "user", content: "Ada" },
      ],
    },
  ]);
  expect(notices).toEqual([
    expect.stringMatching(/^greet.prompt.yml:18: "topP" is not used/),
    expect.stringMatching(/^greet.prompt.yml:2: openai\/mock is called as "mock"/),
  ]);
});

test("of the string evaluators, only equals minds letter case", async () => {
  const rules = [
    { equals: "{{expected}}" },
    { contains: "{{expected}}" },
    { startsWith: "HELLO" },
    { endsWith: "ada" },
  ];
  const { results, view } = await ran(
    prompt({ evaluators: rules.map((string) => ({ string })) }),
    () => " Hello Ada\n",
  );
  expect(view.started.checks).toEqual(["equals", "contains", "startsWith", "endsWith"]);
  expect(results[0].checks).toEqual([0, 1, 1, 1]);
});

test("an llm evaluator asks its own model its own question, and its scores are scaled", async () => {
  const choices = [1, 2, 4].map((score) => ({ choice: score, score }));
  const llm = { modelId: "openai/big", systemPrompt: "Rate.", prompt: "{{input}} got {{completion}}", choices };
  const { requests, results, notices } = await ran(prompt({ evaluators: [{ name: "rating", llm }] }), ({ model }) =>
    model === "big" ? "2" : "Hi {{input}}",
  );
  expect(requests[1].messages.map(({ content }) => content)).toEqual(["Rate.", "Ada got Hi {{input}}"]);
  expect(results[0].score).toBe(0.5);
  expect(notices).toContainEqual(expect.stringContaining("Scores from 0 to 4 are scaled"));
});

test("a built-in evaluator is approximated, an unknown one is not run, and both are named", async () => {
  const { rows, notices } = await imported(
    prompt({ evaluators: [{ uses: "github/similarity" }, { uses: "acme/tone" }] }),
  );
  expect(rows).toMatchObject([{ expected: "hello ada", grading: { checks: [{ type: "llm-rubric" }] } }]);
  expect(notices.slice(0, 2)).toEqual([
    expect.stringMatching(/:12: github\/similarity is approximated/),
    expect.stringMatching(/:13: .* nothing like acme\/tone/),
  ]);
});

test.each([
  [{ testData: undefined }, /no case to run/],
  [{ evaluators: undefined }, /No case has a check/],
  [{ messages: undefined }, /"messages" is missing/],
  [{ responseFormat: "json_schema", jsonSchema: "{" }, /:16: "jsonSchema" must be JSON/],
])("%j is refused", async (changes, message) => {
  await expect(imported(prompt(changes))).rejects.toThrow(message);
});

test.each([
  [{ role: "sytem", content: "Greet." }, /greet\.prompt\.yml:\d+: .*system/],
  [{ role: "system", content: [{ type: "image" }] }, /greet\.prompt\.yml:\d+: .*content/],
])("the message %j is refused, and not left out", async (message, problem) => {
  await expect(imported(prompt({ messages: [message, { role: "user", content: "{{input}}" }] }))).rejects.toThrow(
    problem,
  );
});
