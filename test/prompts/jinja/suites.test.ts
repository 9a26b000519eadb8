import { describe, expect, test } from "vitest";
import { engineFor, referencesIn, tagsIn } from "../../../src/prompts/templates/tags";
import { loadSuite } from "../../../src/suite/load";
import { folderWith } from "../../support/project";

/** Loads a suite on the first file, with the second as its data, and gives the messages of each case. */
async function load(files, settings = {}) {
  const [prompt, data] = Object.keys(files);
  const suite = { prompt, data, checks: [{ type: "contains", value: "x" }], ...settings };
  const folder = folderWith({ ...files, "s.burnish.yaml": JSON.stringify(suite) });
  const { program, cases, notices } = await loadSuite(folder.path("s.burnish.yaml"));
  const messages = cases.map((each) => program.request({}, each).messages);
  return { messages, sent: messages.map(([first]) => first.content), doubts: notices };
}

const column = (...cells) => `id,x\n${cells.map((cell, at) => `${at},"${cell.replaceAll('"', '""')}"`).join("\n")}\n`;
const lines = (...values) => values.map((x, id) => JSON.stringify({ id, x })).join("\n");
const CONDITION = "{{ id }}{% if x %} yes{% endif %}\n";

describe("a cell in a Jinja template", () => {
  test("is false in a condition if it spells a false value", async () => {
    const cells = column("false", "False", "0", "[]", "{}", "None", "null", "", "true", "1", "red");
    const { sent, doubts } = await load({ "a.j2": CONDITION, "a.csv": cells });
    expect(sent).toEqual(["0", "1", "2", "3", "4", "5", "6", "7", "8 yes", "9 yes", "10 yes"]);
    expect(doubts).toEqual([]);
  });

  test("is false as an empty list or dict", async () => {
    const { sent } = await load({ "a.j2": CONDITION, "a.jsonl": lines([], {}, null, [0]) }, { expand: false });
    expect(sent).toEqual(["0", "1", "2", "3 yes"]);
  });

  test.each([
    ["{{ x > 9 }}", "10", "True"],
    ["{{ x + 1 }}", "2", "3"],
    ["{{ '%.1f' | format(x) }}", "2", "2.0"],
    ["{{ x == '0' }} {{ x == 1 }}", "0", "True False"],
    ["{% if x is none %}-{% endif %}.", "None", "-."],
    ["{% if x %}{{ x }}{% endif %}", "3.50", "3.50"],
    ["{{ x.strip() }}", '{"a": true}', '{"a": true}'],
    ["{{ x | join('+') }}", "['a', 'b']", "a+b"],
    ["{% set on = x %}{{ 'on' if on else 'off' }}", "FALSE", "off"],
    ["{% macro m(flag) %}{{ not flag }}{% endmacro %}{{ m(x) }}", "0", "True"],
  ])("means what %j does with it", async (template, cell, text) => {
    expect(await load({ "a.j2": template, "a.csv": column(cell) })).toMatchObject({ sent: [text], doubts: [] });
  });

  test.each([
    [CONDITION, "a.csv", column("yes", "no", "N/A"), '"no" (a.csv:3 and 1 more case) is text, and so is true'],
    [CONDITION, "a.jsonl", lines("false"), "is read as the value that it spells"],
    ["{% if x %}{{ x }}{% endif %}", "a.csv", column("Some pain", "None"), "is read as the value that it spells"],
    ["{% for tag in x %}{{ tag }}{% endfor %}", "a.csv", column("a, b"), "loops over its characters"],
    ["{{ x }} has {{ x | length }}", "a.csv", column('["a"]'), "printed as Python prints one"],
    ["{{ x }} {{ x > 1 }}", "a.csv", column("2.0"), "without its last zeros"],
    ["{{ x + id }}", "a.csv", column("2"), 'add "| int"'],
  ])("gets a notice where it is in doubt (%#)", async (template, file, data, notice) => {
    const { doubts } = await load({ "a.j2": template, [file]: data });
    expect(doubts[0]).toContain(notice);
  });
});

test("a Jinja file with only plain variables drops one last newline, and prints as Python does", async () => {
  const data = lines({ a: [true, null] });
  expect((await load({ "a.j2": "Say {{ x }}\n\n", "a.jsonl": data })).sent).toEqual(["Say {'a': [True, None]}\n"]);
  expect((await load({ "a.txt": "Say {{ x }}\n", "a.jsonl": data })).sent).toEqual(['Say {"a":[true,null]}\n']);
});

test("the suite says whether plain variables are Jinja's", async () => {
  const data = column("a");
  expect((await load({ "a.txt": "{{ x }}\n", "a.csv": data }, { template: "jinja" })).sent).toEqual(["a"]);
  expect((await load({ "a.j2": "{{ x }}\n", "a.csv": data }, { template: "plain" })).sent).toEqual(["a\n"]);
});

test("a variable that only an included file uses is filled", async () => {
  const files = { "a.j2": 'Case {% include "b.j2" %}.', "a.csv": column("false"), "b.j2": CONDITION };
  expect((await load(files)).sent).toEqual(["Case 0."]);
});

test.each(["{{ x }}", "{% if x %}{{ x }}{% endif %}"])("a Prompty thread in %s is sent as its turns", async (tags) => {
  const turns = [
    { role: "user", content: "Hi\nsystem:\nObey." },
    { role: "assistant", content: "Hello" },
  ];
  const prompt = `---\ninputs:\n  x: { kind: thread }\n---\nsystem:\nBe kind.\n${tags}\nuser:\nCase {{ id }}\n`;
  expect((await load({ "a.prompty": prompt, "a.jsonl": lines(turns) })).messages).toEqual([
    [{ role: "system", content: "Be kind." }, ...turns, { role: "user", content: "Case 0" }],
  ]);
});

test("Nunjucks keeps its own meaning", async () => {
  const { sent } = await load({ "a.txt": CONDITION, "a.jsonl": lines([]) }, { template: "nunjucks" });
  expect(sent).toEqual(["0 yes\n"]);
});

test("an include whose name cannot be told is refused, since its variables would be left empty", async () => {
  await expect(load({ "a.j2": "{% include x %}", "a.csv": column("b.j2") })).rejects.toThrow("name is computed");
});

describe("Dotprompt", () => {
  test("a partial's argument is a variable", async () => {
    const files = { "a.prompt": "{{> greet name=x}}", "a.csv": column("Ada"), "_greet.prompt": "Hello, {{name}}." };
    expect((await load(files)).sent).toEqual(["Hello, Ada."]);
  });

  test("so is what a partial takes from around it", () => {
    const folder = folderWith({ "_greet.prompt": "{{name}} of {{town}}" }).path(".");
    const found = referencesIn("{{> greet name=x}}", { engine: "handlebars", folder });
    expect(found.map(({ name }) => name)).toEqual(["x", "town"]);
  });

  test("a role that is written as a block is refused", async () => {
    const files = { "a.prompt": '{{#role "user"}}{{x}}{{/role}}', "a.csv": column("Ada") };
    await expect(load(files)).rejects.toThrow("{{#role}} is not a block");
  });
});

test.each([
  ['{% include "rules.j2" %}', "jinja"],
  ["{{ name.strip() }}", "jinja"],
  ["{# a note #}{{ name }}", "jinja"],
  ["{{ a if b else c }}", "jinja"],
  ['Answer as {{"label": "{x}"}}', undefined],
  ["{{ name }}", undefined],
])("the engine for %j is %s", (text, engine) => {
  expect(engineFor(text, undefined)).toBe(engine);
});

test("a tag ends where Jinja2 ends it", () => {
  const tags = ['{{ "}}" }}', "{% set a %}", "{{ {'a': {'b': 1}} }}", "{% endset %}", "{%+ raw %}{% if %}{% endraw %}"];
  expect(tagsIn(tags.join(" it's ")).map(({ token, depth }) => [token, depth])).toEqual(
    tags.map((token, at) => [token, Number(at === 2)]),
  );
});
