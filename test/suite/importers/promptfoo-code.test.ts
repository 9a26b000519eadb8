import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startRun } from "../../../src/runner/start";
import { loadSuite } from "../../../src/suite/load";
import { folderWith } from "../../support/project";
import { surroundingsWith } from "../../support/shell";
import { ran } from "./foreign";

const config = (changes, files = {}) => ({
  "promptfooconfig.yaml": { prompts: ["{{say}}"], providers: ["openai:mock"], ...changes },
  ...files,
});
const echo = ({ messages }) => messages.at(-1).content;
const outputs = async (files) => (await ran(files, echo)).results.map(({ output, error }) => error ?? output);

describe("transforms", () => {
  test("the provider's comes first, then the test's or the default, then an assertion's for that one alone", async () => {
    const assert = [
      { type: "equals", value: 3, transform: "output.length" },
      { type: "contains", value: "ap" },
    ];
    const { results } = await ran(
      config(
        {
          providers: [{ id: "openai:mock", transform: "output + 'p'" }],
          defaultTest: { options: { transform: "output + 'd'" }, assert },
          tests: [{ vars: { say: "a" } }, { vars: { say: "a" }, options: { transform: "file://twice.py" } }],
        },
        { "twice.py": "def get_transform(output, context):\n    return output + context['vars']['say'] * 2\n" },
      ),
      echo,
    );
    expect(results.map(({ output, checks }) => [output, checks])).toEqual([
      ["apd", [1, 1]],
      ["apaa", [0, 1]],
    ]);
  });

  test("an object stays one for the user's checks, and a transform that fails is an error", async () => {
    const { results } = await ran(
      config({
        defaultTest: {
          options: { transform: "JSON.parse(output).inner" },
          assert: [{ type: "javascript", value: "output.n === 1" }],
        },
        tests: ['{"inner": {"n": 1}}', "{}", "prose"].map((say) => ({ vars: { say } })),
      }),
      echo,
    );
    expect(results.map(({ score, error }) => error ?? score)).toEqual([
      1,
      expect.stringContaining("returned nothing"),
      expect.stringContaining("SyntaxError"),
    ]);
  });

  test("transformVars adds to the variables before lists expand", async () => {
    const options = { transformVars: "{ say: vars.words.split(' ') }" };
    expect(await outputs(config({ defaultTest: { options }, tests: [{ vars: { words: "a b" } }] }))).toEqual([
      "a",
      "b",
    ]);
  });
});

describe("code makes", () => {
  test("tests and variables", async () => {
    const files = config(
      {
        tests: [
          "file://list.ts",
          { path: "file://draw.py", config: { n: 2 } },
          { vars: { say: "file://var.js", x: "y" } },
        ],
      },
      {
        "list.ts": "const say: string = 'listed'; export default [{ vars: { say } }];",
        "draw.py": "def generate_tests(config):\n    return [{'vars': {'say': f'n{n}'}} for n in range(config['n'])]\n",
        "var.js": "module.exports = (name, prompt, vars) => ({ output: name + vars.x });",
      },
    );
    expect(await outputs(files)).toEqual(["listed", "n0", "n1", "sayy"]);
  });

  test.each([
    [
      "make.js",
      "module.exports = ({ vars }) => [{ role: 'system', content: vars.say }, { role: 'user', content: '{{say}}!' }];",
      ['a"', 'a"!'],
    ],
    ["make.py:build", "def build(context):\n    return context['vars']['say'].upper()\n", ['A"']],
    ["make.py", "import json, sys\nprint(json.loads(sys.argv[1])['provider']['id'])\n", ["openai:mock"]],
  ])("the prompt, in %s", async (name, code, sent) => {
    const files = config(
      { prompts: [`file://${name}`], tests: [{ vars: { say: 'a"' } }] },
      { [name.split(":")[0]]: code },
    );
    expect((await ran(files, echo)).requests[0].messages.map(({ content }) => content)).toEqual(sent);
  });

  test("a filter, and a hook's changes to the tests", async () => {
    const files = config(
      {
        prompts: ["{{ say | wrap('[') | wrap('(') }}"],
        nunjucksFilters: { wrap: "./wrap.js" },
        extensions: ["file://hooks.js:beforeAll", "file://hooks.js:any"],
        tests: [{ vars: { say: "a" } }],
      },
      {
        "wrap.js": "module.exports = (text, mark) => mark + text;",
        "hooks.js": `exports.beforeAll = (given) => (given.suite.tests.push({ vars: { say: "b" } }), given);
exports.any = (hook, given) => { if (hook === "beforeEach") given.test.vars.say += "!"; return given; };`,
      },
    );
    expect(await outputs(files)).toEqual(["([a!", "([b!"]);
  });

  test("the whole config, and a function in it that cannot be carried over is named", async () => {
    const { results, notices } = await ran(
      {
        "promptfooconfig.js": `module.exports = { prompts: ["Say {{say}}"], providers: ["openai:mock"],
  tests: [{ vars: { say: "a" }, assert: [{ type: "equals", value: "Say a" }, { type: "javascript", value: () => false }] }] };`,
      },
      echo,
    );
    expect(results[0].score).toBe(1);
    expect(notices).toEqual([expect.stringContaining('"javascript" is not run')]);
  });

  test("a case's score, from those of its named assertions", async () => {
    const assert = [{ type: "javascript", value: "0.5", threshold: 0.9, metric: "half" }, { type: "is-json" }];
    const files = config(
      { tests: [{ vars: { say: "a" }, assert, assertScoringFunction: "file://score.js" }] },
      {
        "score.js":
          "module.exports = (named) => ({ pass: true, score: named.half / 2, reason: Object.keys(named).join() });",
      },
    );
    expect((await ran(files, echo)).results[0]).toMatchObject({
      score: 0.25,
      pass: true,
      feedback: expect.stringMatching(/\nhalf$/),
    });
  });

  test("an error that names its place", async () => {
    const files = config(
      { tests: ["file://list.js"] },
      { "list.js": "module.exports = () => { throw Error('no luck'); };" },
    );
    await expect(ran(files, echo)).rejects.toThrow(/yaml:6: file:\/\/list.js failed: Error: no luck/);
  });
});

describe("permission", () => {
  test("code that makes cases runs only in a trusted workspace, in a run, and once allowed", async () => {
    const user = folderWith({
      "promptfooconfig.yaml": "prompts: ['{{say}}']\nproviders: [openai:mock]\ntests: file://list.js\n",
      "list.js": "require('node:fs').writeFileSync('ran', ''); module.exports = [];",
    });
    const file = user.path("promptfooconfig.yaml");
    const start = (shell) => startRun("eval", file, { cache: false }, surroundingsWith(shell));
    await expect(start({ defaults: { trusted: false } })).rejects.toThrow(/not trusted/);
    await expect(start({ allow: async () => false })).rejects.toThrow(/not allowed/);
    await expect(loadSuite(file)).rejects.toThrow(/only a run/);
    expect(existsSync(user.path("ran"))).toBe(false);
  });

  test.each([{ options: { transform: "output" } }, { assert: [{ type: "is-json", transform: "output" }] }])(
    "%j needs trust and is asked for",
    async (own) => {
      const files = config({ tests: [{ vars: { say: "a" }, ...own }] });
      await expect(ran(files, echo, "eval", { trusted: false })).rejects.toThrow(/not trusted/);
      const asked = [];
      await ran(files, echo, "eval", { allow: async (permissions) => asked.push(...permissions) > 0 });
      expect(asked).toContainEqual(expect.objectContaining({ command: "the code of its promptfoo config" }));
    },
  );
});
