import { describe, expect, test } from "vitest";
import { isImportable } from "../../../src/suite/importers";
import { imported, ran } from "./foreign";

const CONFIG = "promptfooconfig.yaml";
const ANY = [{ type: "contains", value: "a" }];
const config = (changes = {}, files = {}) => ({
  [CONFIG]: {
    prompts: ["Say {{say}}"],
    providers: ["openai:mock"],
    tests: [{ vars: { say: "a" }, assert: structuredClone(ANY) }],
    ...changes,
  },
  ...files,
});
const echo = ({ role, messages }) =>
  role === "judge" ? '{"score": 0.75}' : messages.at(-1).content.replace("Say ", "");
const checksIn = ({ rows }) =>
  rows.map(({ grading }) => grading.checks.map(({ type, value, threshold }) => [type, value, threshold]));

test.each([
  ["a/promptfooconfig.yaml", true],
  ["promptfooconfig.json", true],
  ["spam.promptfooconfig.yml", true],
  ["promptfooconfig.fast.yaml", true],
  ["reply.prompt.yml", true],
  ["skills/pdf/SKILL.md", true],
  ["promptfooconfig.burnish.yaml", false],
  ["promptfooconfig.js", true],
  ["promptfooconfig/cases.yaml", false],
  ["reply.prompt.md", false],
])("%s is importable: %s", (file, importable) => {
  expect(isImportable(file)).toBe(importable);
});

describe("a run", () => {
  test("sends one user message, in which only {{name}} is a variable, and a missing one is empty", async () => {
    const tests = [{ vars: { say: "{{7*7}}", tone: "dry\n", input: "unused" } }, { vars: { say: "b" } }];
    const { requests } = await ran(
      config({ prompts: ["{say} {{tone}}: {{ say }}"], tests, defaultTest: { assert: ANY } }),
      echo,
    );
    expect(requests.map(({ messages }) => messages).sort((a, b) => a[0].content.length - b[0].content.length)).toEqual([
      [{ role: "user", content: "{say} : b" }],
      [{ role: "user", content: "{say} dry: {{7*7}}" }],
    ]);
  });

  test.each([
    [
      "chat.json",
      '[{"role": "system", "content": "Obey."}, {"role": "user", "content": "Say {{say}}"}]',
      ["Obey.", "Say a"],
    ],
    ["loop.j2", "{% if say %}Say {{ say | upper }}{% endif %}", ["Say A"]],
    ["two.txt", "Say\n{{say}}\n\n---\nAnother\n", ["Say\na"]],
  ])("takes its prompt from %s", async (name, text, sent) => {
    const { requests } = await ran(config({ prompts: `file://${name}` }, { [name]: text }), echo);
    expect(requests[0].messages.map(({ content }) => content)).toEqual(sent);
  });

  test("scores each case by its own checks and the default ones, and groups them by name", async () => {
    const { results, view } = await ran(
      config({
        defaultTest: { assert: [{ type: "not-icontains", value: "SORRY", metric: "manners" }] },
        tests: [
          {
            vars: { say: "red" },
            assert: [
              { type: "contains", value: "r" },
              { type: "contains", value: "x", weight: 2 },
            ],
          },
          {
            vars: { say: "sorry" },
            assert: [
              { type: "llm-rubric", value: "Kind" },
              { type: "llm-rubric", value: "Brief", threshold: 0.7 },
            ],
          },
          { vars: { say: "red" }, assert: [{ type: "equals", value: "blue" }], threshold: 0.5 },
          {
            vars: { say: "red" },
            assert: [{ type: "ruby", value: "true" }],
            options: { disableDefaultAsserts: true },
          },
        ],
      }),
      echo,
    );
    expect(view.started.checks).toEqual(["manners", "contains", "llm-rubric", "equals"]);
    expect(results.map(({ score, checks }) => [score, checks])).toEqual([
      [0.5, [1, 1 / 3, null, null]],
      [1.75 / 3, [0, null, 0.875, null]],
      [1, [1, null, null, 0]],
      [null, [null, null, null, null]],
    ]);
    expect(results[3].error).toMatch(/no check that Burnish can run/);
  });

  test("refuses a check that cannot work, at its case", async () => {
    const tests = [{ vars: { say: "a" }, assert: [{ type: "regex", value: "(" }] }];
    await expect(ran(config({ tests }), echo)).rejects.toThrow(/promptfooconfig.yaml:6: regex cannot score this case/);
  });
});

describe("tests", () => {
  test("a list of texts expands to every combination, and equals gives the answer", async () => {
    const vars = { say: ["a", "b"], tone: "file://tones/*.txt", rest: [1, 2] };
    const { rows } = await imported(
      config(
        { tests: [{ vars, assert: [{ type: "equals", value: "{{say}}!" }] }] },
        { "tones/1.txt": " dry\n", "tones/2.txt": "warm" },
      ),
    );
    expect(rows.map(({ values, expected }) => [values.say, values.tone, values.rest, expected])).toEqual([
      ["a", "dry", [1, 2], "a!"],
      ["a", "warm", [1, 2], "a!"],
      ["b", "dry", [1, 2], "b!"],
      ["b", "warm", [1, 2], "b!"],
    ]);
  });

  test("lists that would fill the memory are refused", async () => {
    const vars = Object.fromEntries([..."abcdefgh"].map((name) => [name, [..."0123456789"]]));
    await expect(imported(config({ tests: [{ vars, assert: ANY }] }))).rejects.toThrow(/over 100,000 cases/);
  });

  test("files, globs and references are followed, and each row knows its line", async () => {
    const suite = await imported(
      config(
        {
          assertionTemplates: { short: { type: "levenshtein", value: "x", threshold: 2 } },
          defaultTest: "file://default.yaml",
          tests: [
            "file://more/*.yaml",
            "file://lines.jsonl",
            { vars: { say: "c" }, assert: [{ $ref: "#/assertionTemplates/short" }] },
          ],
        },
        {
          "default.yaml": { assert: [{ type: "is-json", value: "file://schema.json" }] },
          "schema.json": '{"type": "array"}',
          "more/one.yaml": "# Cases\n- vars: sets/a.yml\n",
          "more/sets/a.yml": "say: a",
          "lines.jsonl": '{"vars": {"say": "b"}}\n',
        },
      ),
    );
    expect(suite.rows.map(({ values }) => values)).toEqual([{ say: "a" }, { say: "b" }, { say: "c" }]);
    expect(suite.rows[0].location).toEqual({ file: expect.stringMatching(/one\.yaml$/), line: 2 });
    expect(checksIn(suite)[2]).toEqual([
      ["is-json", { type: "array" }, undefined],
      ["levenshtein", "x", 2],
    ]);
    expect(suite.notices).toEqual([]);
  });

  test("a table's special columns are checks and never variables", async () => {
    const table = [
      "say,__expected1,__expected2,__description,__metadata:topic,__prefix",
      "007,Note: it,levenshtein(3):abc,First,x,",
      'b,"not-contains-any: x, y",is-json,,,',
      "c,similar(0.8):near,levenshtein:abc,,,Hi",
      "d,grade:Kind,fields,,,",
    ];
    const suite = await imported(config({ tests: "file://t.csv" }, { "t.csv": table.join("\n") }));
    expect(suite.rows[0].values).toEqual({ say: "007" });
    expect(checksIn(suite)).toEqual([
      [
        ["equals", "Note: it", undefined],
        ["levenshtein", "abc", 3],
      ],
      [
        ["not-contains-any", "x, y", undefined],
        ["is-json", undefined, undefined],
      ],
      [
        ["similar", "near", 0.8],
        ["levenshtein", "abc", 0.75],
      ],
      [
        ["llm-rubric", "Kind", undefined],
        ["equals", "fields", undefined],
      ],
    ]);
    expect(suite.notices.slice(0, 2)).toEqual([
      expect.stringMatching(/^t.csv:4: "__prefix" is not used/),
      expect.stringContaining("grades the rubrics too"),
    ]);
  });
});

describe("providers", () => {
  const OWN = "http://127.0.0.1:1/v1";
  test.each([
    [
      {
        id: "google:gemini-2.5-flash",
        config: { generationConfig: { temperature: 0.4, maxOutputTokens: 9, topK: 3 } },
      },
      expect.objectContaining({
        api: "gemini",
        temperature: 0.4,
        maxTokens: 9,
        extra: { generationConfig: { topK: 3 } },
      }),
    ],
    [
      { id: "anthropic:claude-sonnet-4-6", config: { effort: "high" } },
      expect.objectContaining({ reasoningEffort: "high", extra: { thinking: null } }),
    ],
    ["openai:gpt-4.1-mini", { name: "gpt-4.1-mini" }],
    [
      { id: "openai:gpt-5-mini", config: { max_tokens: 9, temperature: 0.2, reasoning_effort: "low" } },
      { name: "gpt-5-mini", temperature: null, reasoningEffort: "low" },
    ],
    [
      { id: "openai:o3", config: { max_tokens: 9, max_completion_tokens: 900 } },
      { name: "o3", temperature: null, extra: { max_completion_tokens: 900 } },
    ],
    [
      { id: "openai:responses:gpt-5-pro", config: { max_output_tokens: 900, reasoning: { effort: "high" } } },
      { name: "gpt-5-pro", api: "responses", temperature: null, maxTokens: 900, reasoningEffort: "high" },
    ],
    [
      { id: "azure:chat:mine", config: { apiHost: "acme.openai.azure.com", apiVersion: "2024-10-21" } },
      { name: "mine", provider: "azure", baseUrl: "https://acme.openai.azure.com", apiVersion: "2024-10-21" },
    ],
    [
      { id: "bedrock:us.anthropic.claude-sonnet-4-6", config: { region: "us-west-2" } },
      { name: "us.anthropic.claude-sonnet-4-6", provider: "bedrock", region: "us-west-2" },
    ],
    ["openai:chat:ft:gpt-4o:acme::x1", { name: "ft:gpt-4o:acme::x1" }],
    ["ollama:chat:qwen3:4b", { name: "qwen3:4b", baseUrl: "http://localhost:11434/v1" }],
    [
      "anthropic:messages:claude-x",
      { name: "claude-x", baseUrl: "https://api.anthropic.com/v1", apiKeyEnv: "ANTHROPIC_API_KEY", api: "messages" },
    ],
    [
      { id: "openai:chat:m", config: { apiBaseUrl: OWN, apiKeyEnvar: "MINE", temperature: 1, max_tokens: 9 } },
      { name: "m", baseUrl: OWN, apiKeyEnv: "MINE", temperature: 1, maxTokens: 9 },
    ],
    [{ "openai:m": { config: { apiKey: "{{ env.MINE }}" } } }, { name: "m", apiKeyEnv: "MINE" }],
    [
      { id: "openai:m", env: { OPENAI_BASE_URL: OWN } },
      { name: "m", baseUrl: OWN },
    ],
    [
      { id: "openrouter:a/b", config: { apiBaseUrl: OWN } },
      { name: "a/b", baseUrl: OWN },
    ],
  ])("%j", async (provider, model) => {
    expect((await imported(config({ providers: [provider] }))).settings.model).toEqual(model);
  });

  test("the judge, the response format and the concurrency are taken", async () => {
    const format = { type: "json_schema", json_schema: { name: "reply", schema: { type: "object" } } };
    const { settings, notices } = await imported(
      config({
        providers: [{ id: "openai:m", config: { response_format: format } }],
        defaultTest: { assert: [{ type: "llm-rubric", value: "Kind" }], options: { provider: "openai:big" } },
        evaluateOptions: { maxConcurrency: 2 },
      }),
    );
    expect(settings).toMatchObject({
      judge: { name: "big" },
      schema: { type: "object" },
      concurrency: 2,
      budget: "light",
    });
    expect(notices).toEqual([]);
  });

  test("a key in the file is named and copied nowhere", async () => {
    const providers = [{ id: "openai:m", config: { apiKey: "sk-secret" } }, "https://example.invalid/?key=sk-secret"];
    const suite = await imported(config({ providers, env: { OPENAI_API_KEY: "sk-secret" } }));
    expect(suite.notices).toHaveLength(3);
    expect(JSON.stringify(suite)).not.toContain("sk-secret");
  });

  test("no model stands in for one that cannot be called, unless the user gives it", async () => {
    const files = config({ providers: ["bedrock:titan", "openai:embedding:small"] });
    await expect(imported(files)).rejects.toThrow(
      /yaml:3: Burnish cannot call bedrock:titan .* or openai:embedding:small/,
    );
    expect((await imported(files, { modelIsGiven: true })).notices).toHaveLength(2);
  });
});

test("all that is not honoured is named with its line, before the run", async () => {
  const { notices } = await ran(
    {
      [CONFIG]: `prompts:
  - { label: first, raw: "Say {{say}}" }
  - Another
providers:
  - { id: "openai:mock", config: { logit_bias: {} } }
  - openai:other
derivedMetrics: []
extensions: [file://hooks.js:afterAll]
tests:
  - vars: { say: a }
    options: { runSerially: true }
    assert:
      - { type: contains, value: a }
      - { type: ruby, value: "true" }
      - { type: ruby, value: "false" }
      - { type: equals, value: a, provider: openai:other }
      - { type: equals, value: "{{ say | upper }}" }
      - { type: equals, value: "file://answer.py" }
  - vars: { say: "file://scan.pdf" }
  - vars: { say: "{{other | upper}}", other: b }
  - file://draw.rb:tests
`,
    },
    echo,
  );
  const lines = notices.map((notice) => Number(/^promptfooconfig.yaml:(\d+)/.exec(notice)?.[1]));
  expect(lines.sort((a, b) => a - b)).toEqual([3, 5, 6, 7, 8, 11, 14, 16, 17, 18, 19, 19, 20, 21]);
  expect(notices).toContain(
    'promptfooconfig.yaml:14 (and 1 more place): The assertion "ruby" is not run: Burnish has no such check.',
  );
});

test.each([
  [
    { tests: [{ vars: { say: "a" }, assert: [{ type: "gleu", value: "a" }] }] },
    /No case has a check.*\n.*"gleu" is not run/,
  ],
  [{ tests: ["https://example.invalid/tests.csv"] }, /no case to run/],
  [{ tests: "file://gone.csv" }, /:5: There is no file file:\/\/gone.csv/],
  [{ prompts: ["file://make.py:prompt"] }, /:2: There is no file/],
  [{ prompts: ["file://make.go"] }, /:2: .* it is code/],
  [{ tests: [{ assert: [{ type: "equals", weight: "heavy" }] }] }, /:8: "weight" must be a number/],
])("%j is refused", async (changes, message) => {
  await expect(imported(config(changes))).rejects.toThrow(message);
});
