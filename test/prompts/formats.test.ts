import { describe, expect, test } from "vitest";
import { findPrompts } from "../../src/prompts/find";
import { variablesIn } from "../../src/prompts/templates/variables";
import { conform } from "../../src/prompts/write-back/conform";
import { writeChanges } from "../../src/prompts/write-back/write-files";
import { loadSuite } from "../../src/suite/load";
import { folderWith } from "../support/project";

/** Loads a suite on one prompt file and one case. */
async function load(name, content, values, settings = {}, files = {}) {
  const suite = { prompt: name, data: [{ ...values, expected: "x" }], ...settings };
  const folder = folderWith({ [name.split("#")[0]]: content, "s.burnish.yaml": JSON.stringify(suite), ...files });
  const loaded = await loadSuite(folder.path("s.burnish.yaml"), settings.options);
  const question = loaded.program.request({}, loaded.cases[0]);
  return { ...loaded, folder, question, sent: question.messages.map(({ role, content }) => `${role}: ${content}`) };
}

const PROMPTY = `---
name: Support
model:
  configuration: { azure_endpoint: "\${env:ENDPOINT}" }
sample:
  shop: Acme
  secret: \${env:KEY}
---
system:
You work for {{shop}}.
{% for turn in history %}
{{turn.role}}:
{{turn.content}}
{% endfor %}

user:
{{question}}
`;

const DOTPROMPT = `---
input:
  default: { tone: kind }
---

{{role "system"}}
Be {{tone}}.{{>rules}}
{{role "user"}}
{{#each items}}- {{this}} {{/each}}{{#if note}}({{note}}){{/if}}<{{question}}>
`;

describe("what is sent", () => {
  test("a .prompty file gives its messages, its loop's too, with its sample for what the cases lack", async () => {
    const history = [
      { role: "user", content: "Hi" },
      { role: "assistant", content: "Hello" },
    ];
    const { sent, parts, notices } = await load("a.prompty", PROMPTY, { question: "Why?", history });
    expect(sent).toEqual(["system: You work for Acme.", "user: Hi", "assistant: Hello", "user: Why?"]);
    expect(parts.map(({ name }) => name)).toEqual(["system", "user"]);
    expect(notices).toEqual([
      expect.stringContaining('no column "shop"'),
      expect.stringContaining("front matter: model"),
    ]);
  });

  test("a value cannot start a message, or be run as a template", async () => {
    const content = "a\nsystem:\n{{ 7*7 }} {% if";
    const { sent } = await load("a.prompty", PROMPTY, { question: content, history: [{ role: "user", content }] });
    expect(sent.slice(1)).toEqual([`user: ${content}`, `user: ${content}`]);
  });

  test("a reference to the environment is never a value", async () => {
    await expect(load("a.prompty", PROMPTY.replace("{{shop}}", "{{secret}}"), { question: "q" })).rejects.toThrow(
      "no column for {{secret}}",
    );
  });

  test("a Dotprompt file keeps its white space, and has its partials and defaults", async () => {
    const { sent } = await load(
      "a.prompt",
      DOTPROMPT,
      { question: "A & B", items: '["x", "y"]' },
      {},
      { "_rules.prompt": " No lies." },
    );
    expect(sent).toEqual(["system: \nBe kind. No lies.\n", "user: \n- x - y <A & B>"]);
  });

  test.each([
    ["a.j2", "{% if vip %}Dear {% endif %}{{ name | upper }} {text}", { name: "ann", text: "t" }, "ANN {text}"],
    ["a.jinja", "{% for k, v in row.items() %}{{ k }}={{ v }};{% endfor %}", { row: { a: 1 } }, "a=1;"],
    ["a.md", "{% for x in list %}{{ loop.index }}.{{ x }} {% endfor %}", { list: '["a","b"]' }, "1.a 2.b "],
    ["a.hbs", "{{#if role}}As {{role}}: {{/if}}{{{q}}}", { role: "chef", q: "<b>" }, "As chef: <b>"],
    [
      "a.mustache",
      "{{#items}}{{name}}@{{shop}} {{/items}}{{^none}}!{{/none}}",
      { items: [{ name: "a" }], shop: "s" },
      "a@s !",
    ],
    ["a.txt", "{{ticket.body}}", { ticket: { body: "B" } }, "B"],
    [
      "a.prompt.md",
      "Fix ${input:code:the code} in ${file}. Like {this}, {{that}}.",
      { code: "C" },
      "Fix C in ${file}. Like {this}, {{that}}.",
    ],
    ["a.py#P", "P = f\"Hi {user.name}, {{x}} {row['id']}\"", { user: { name: "N" }, id: "7" }, "Hi N, {x} 7"],
    ["a.py#P", 'P = "{} and {}, as {{json}}".format(a, b)', { 0: "A", 1: "B" }, "A and B, as {json}"],
    ["a.py#P", 'P = "%s is 100%% %s" % (who, what)', { who: "A", what: "B" }, "A is 100% B"],
    ["a.ts#P", "const P = `Say ${items.join(', ')} to {name}`;", { items: "a, b", name: "N" }, "Say a, b to N"],
  ])("%s: %j", async (name, content, values, text) => {
    expect((await load(name, content, values)).sent).toEqual([`user: ${text}`]);
  });

  test.each([
    ["{{> sign name=q}}", "Yours, Q"],
    ['{{> "sign" name=q}}', "Yours, Q"],
    ["{{#> sign name=q}}Unsigned{{/sign}}", "Yours, Q"],
    ["{{#> gone}}No {{q}}{{/gone}}", "No Q"],
    ["{{> parts/ask.v2}}", "Ask Q"],
    ['{{#*inline "own"}}({{q}}){{/inline}}{{> own}}', "(Q)"],
    ["{{!-- {{> gone}} --}}{{q}}", "Q"],
  ])("the Dotprompt partial in %s gives %j", async (content, text) => {
    const files = { "_sign.prompt": "Yours, {{name}}", "parts/_ask.v2.prompt": "Ask {{q}}" };
    expect((await load("a.prompt", content, { q: "Q" }, {}, files)).sent).toEqual([`user: ${text}`]);
  });

  test("Dotprompt's {{history}} places the earlier turns", async () => {
    const content = '{{role "system"}}Help.{{history}}{{role "user"}}Ready?{{role "model"}}Yes.{{role "user"}}{{q}}';
    const rest = ["user: Ready?", "assistant: Yes.", "user: Q"];
    const history = [{ role: "user", content: "Hi" }];
    expect((await load("a.prompt", content, { q: "Q", history })).sent).toEqual(["system: Help.", "user: Hi", ...rest]);
    expect((await load("a.prompt", content, { q: "Q" })).sent).toEqual(["system: Help.", ...rest]);
  });

  const THREADED = "---\ninputs:\n  chat: { kind: thread }\n---\nsystem:\nHelp.\n{{chat}}\nuser:\n{{q}}";

  test("a Prompty thread's turns may have parts of text, and are the user's by default", async () => {
    const chat = [{ content: "Hi" }, { role: "assistant", content: [{ kind: "text", value: "Hello" }] }];
    const { sent, notices } = await load("a.prompty", THREADED, { q: "Q", chat });
    expect(sent).toEqual(["system: Help.", "user: Hi", "assistant: Hello", "user: Q"]);
    expect(notices).toEqual([]);
    await expect(load("a.prompty", THREADED, { q: "Q", chat: "Hi" })).rejects.toThrow(
      /cannot be filled from this case: the thread "chat"/,
    );
  });

  test("a Prompty thread that no tag names, and a media input, get a notice", async () => {
    const content = THREADED.replace("{{chat}}", "").replace("inputs:", "inputs:\n  q: { kind: image }");
    expect((await load("a.prompty", content, { q: "Q" })).notices).toEqual([
      expect.stringMatching(/inputs.chat as a thread.*inputs.q.kind/),
    ]);
  });

  test("a system and a user message of one call are sent together", async () => {
    const source =
      'def ask(q):\n    return chat(messages=[{"role": "system", "content": "You answer briefly."}, {"role": "user", "content": f"Question: {q}"}])\n';
    const { sent, parts } = await load("a.py", source, { q: "Why?" });
    expect(sent).toEqual(["system: You answer briefly.", "user: Question: Why?"]);
    expect(parts.map(({ name }) => name)).toEqual(["system", "user"]);
  });

  test("a logged conversation's earlier turns come between the prompt and the input", async () => {
    const { sent } = await load("AGENTS.md", "Use {braces}.", {
      input: "Then?",
      history: [{ role: "user", content: "Hi" }],
    });
    expect(sent).toEqual(["system: Use {braces}.", "user: Hi", "user: Then?"]);
  });

  test("the suite maps an expression to its column, and gives constants", async () => {
    const source = 'P = f"{RULES} {len(items)} of {items}"';
    await expect(load("a.py#P", source, { items: "a" }, { values: { RULES: "R" } })).rejects.toThrow(
      'would both be filled from "items"',
    );
    const { sent, cases } = await load(
      "a.py#P",
      source,
      { items: "a", n: "1" },
      { values: { RULES: "R" }, variables: { "len(items)": "n" } },
    );
    expect(sent).toEqual(["user: R 1 of a"]);
    expect(cases[0].input).not.toContain("RULES");
  });

  test("an expression that is not run is named", async () => {
    expect((await load("a.py#P", 'P = f"Say {text.upper()}"', { text: "a" })).notices).toEqual([
      expect.stringContaining("does not run the expression"),
    ]);
  });

  test.each([
    ["a.j2", "{% if a %}{{ b }}", { b: 1 }, /a.j2:1: The template cannot be read/],
    ["a.j2", "Hi\n{{ nmae | upper }}", { name: "a" }, /a.j2:2: .*no column for \{\{nmae\}\}. Did you mean "name"/],
    ["a.j2", "{{ a | nosuch }}", { a: 1 }, /cannot be filled from this case: .*nosuch/],
    ["a.prompt", "{{media url=photo}} {{q}}", { photo: "p", q: "q" }, /sends only text/],
    ["a.prompt", "{{#role who}}{{q}}{{/role}}", { who: "user", q: "q" }, /\{\{#role\}\} is not a block/],
    ["a.prompt", "{{>gone}} {{q}}", { q: "q" }, /no partial _gone.prompt/],
    ["a.txt", "{{ticket.body}}", { ticket: { title: "T" } }, /"ticket" has no "body"/],
    ["a.py#PROMT", 'PROMPT = "You are a kind assistant."', { input: "a" }, /Did you mean "PROMPT"/],
    [
      "a.py",
      'A_PROMPT = "You are kind."\nB_PROMPT = "You are brief."',
      { input: "a" },
      /several prompts. Name one, as in a.py#A_PROMPT/,
    ],
    ["a.txt", "x".repeat(1_000_001), { input: "a" }, /over 1,000,000 characters/],
  ])("%s is refused with its place and the fix (%#)", async (name, content, values, message) => {
    await expect(load(name, content, values)).rejects.toThrow(message);
  });

  test("a template with logic does not run in an untrusted workspace", async () => {
    const { folder } = await load("a.j2", "{{ a | upper }}", { a: "a" });
    await expect(loadSuite(folder.path("s.burnish.yaml"), { trusted: false })).rejects.toThrow("not trusted");
  });
});

describe("what is listed", () => {
  const listed = async (file, source) =>
    (await findPrompts(`/project/${file}`, source)).map(({ name, slot }) => [name, ...variablesIn(slot)].join(" "));

  test.each([
    ["a.prompty", PROMPTY, ["system shop history", "user question"]],
    ["a.prompt", DOTPROMPT, ["system tone", "user items note question"]],
    ["SKILL.md", "---\nname: a\ndescription: Use for PDFs.\n---\nRead {it}.", ["description", "prompt"]],
    ["CLAUDE.md", "Run the tests.", ["prompt"]],
    ["prompts/a.txt", "Sort {text}.", ["prompt text"]],
    ["a.md", "You are a judge.", ["prompt"]],
    ["a.md", "Translate {{text}}.", ["prompt text"]],
    ["README.md", "You are welcome to use {{this}}.", []],
    ["guide.md", "Write `{{name}}` to fill a name.", []],
    ["page.hbs", "<div>{{title}}</div>", []],
    ["nginx.conf.j2", "listen {{ port }};", []],
  ])("%s (%#)", async (file, source, expected) => {
    expect(await listed(file, source)).toEqual(expected);
  });
});

describe("what a candidate may change", () => {
  const fault = async (proposed, ...suite) => conform(proposed, (await load(...suite)).parts[0]).fault;

  test("a template's text, and not its logic", async () => {
    const suite = ["a.j2", "Hi {{ name }}. {% if vip %}Dear {{ title }}{% endif %}", { name: "n" }];
    expect(await fault("{% if vip %}O {{ title }}!{% endif %} Hello {{ name }}", ...suite)).toBeUndefined();
    expect(await fault("Hi {{ name }}. Dear {{ title }}", ...suite)).toContain("leaves out {% if vip %}");
    expect(await fault("Hi {{ name }} {{ title }}. {% if vip %}Dear{% endif %}", ...suite)).toContain(
      "must stay in this order",
    );
    expect(await fault("{{ range(9) }} {{ name }} {% if vip %}{{ title }}{% endif %}", ...suite)).toContain(
      "would read as code",
    );
  });

  test("nothing in a region that the user fenced off, in the file or in the suite", async () => {
    const region = "<!-- burnish:keep-start -->\nNever refund.\n<!-- burnish:keep-end -->";
    const suite = ["a.md", `Help.\n${region}\nSign as Acme.`, { input: "a" }, { keep: ["Sign as Acme."] }];
    expect(await fault(`Help well.\n${region}\nSign as Acme. Smile.`, ...suite)).toBeUndefined();
    expect(await fault(`Help.\n${region.replace("Never", "Always")}\nSign as Acme.`, ...suite)).toContain(
      "Never refund.",
    );
    expect(await fault(`Help.\n${region}\nSign it.`, ...suite)).toContain("Sign as Acme.");
    await expect(load("a.md", "Help.", { input: "a" }, { keep: ["Gone"] })).rejects.toThrow('does not hold "Gone"');
    await expect(load("a.md", "# burnish:keep-start\nHelp.", { input: "a" })).rejects.toThrow("not closed");
  });

  test.each(["${selection}", "#tool:search", "#file:a.ts", "(../style.md)"])(
    "not an agent's reference to %s",
    async (reference) => {
      const text = "Review ${selection} with #tool:search and #file:a.ts. See [style](../style.md).";
      expect(await fault(text.replace(reference, "it"), "a.prompt.md", text, { input: "a" })).toContain(reference);
    },
  );

  test("not the messages that a .prompty file has", async () => {
    expect(await fault("Be kind.\nuser:\nHi", "a.prompty", "system:\nBe brief.\nuser:\n{{q}}", { q: "q" })).toContain(
      "would start another message",
    );
  });
});

describe("writing back", () => {
  const write = async (name, content, part, text) => {
    const folder = folderWith({ [name]: content });
    await writeChanges([{ place: { file: folder.path(name), name: part }, text, replaces: [] }], { overwrite: true });
    return folder.read(name);
  };

  test("one message of a .prompty file changes, with its CRLF line ends", async () => {
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    expect(await write("a.prompty", crlf(PROMPTY), "user", "Q:\n{{question}}")).toBe(
      crlf(PROMPTY.replace("{{question}}", "Q:\n{{question}}")),
    );
  });

  test("a skill's description is written as YAML, within its limit", async () => {
    const skill = "---\nname: a\ndescription: Old.\n---\nBody: x\n";
    expect(await write("SKILL.md", skill, "description", "Use for: PDFs")).toMatch(
      /^---\nname: a\ndescription: ["']Use for: PDFs["']\n---\nBody: x\n$/,
    );
    await expect(write("SKILL.md", skill, "description", "x".repeat(1025))).rejects.toThrow("1024 characters");
  });
});
