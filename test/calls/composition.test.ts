import { describe, expect, test } from "vitest";
import { folderWith } from "../support/project";
import { code, expectRequest, previewed, saying, system, user } from "./application";

/** Each application has a function `build`, whose result is sent as the system prompt. */
function python(source, files = {}) {
  const parameters = /def build\((.*?)\)/.exec(source)[1];
  const call = `def sort(question, ${parameters}):\n    return OpenAI().chat.completions.create(model="gpt-4o", messages=[{"role": "system", "content": build(${parameters})}, {"role": "user", "content": question}])\n`;
  return { "app.py": `from openai import OpenAI\n${source}\n${call}`, ...files };
}

function script(source, files = {}) {
  const parameters = /function build\((.*?)\)/.exec(source)[1];
  const call = `export const sort = (question, ${parameters}) => new OpenAI().chat.completions.create({ model: "gpt-4o", messages: [{ role: "system", content: build(${parameters}) }, { role: "user", content: question }] });\n`;
  return { "app.ts": `import OpenAI from "openai";\n${source}\n${call}`, ...files };
}

const BASE = "You sort support tickets.";

/** With no `prompt`, it is the application's `BASE`. */
function sends(name, files, values, text, { prompt = `${Object.keys(files)[0]}#BASE`, ...more } = {}) {
  const cases = [values].flat().map((each) => ({ ...each, question: "Hi" }));
  test(name, () =>
    expectRequest(files, prompt, cases, { model: "gpt-4o", messages: [system(text), user("Hi")] }, more),
  );
}

describe("a prompt that is put together in Python", () => {
  const app = (body, files = {}) => python(`BASE = "${BASE}"\n${body}`, files);

  sends(
    "of constants, imports and joins",
    app(
      code`
        from rules import RULES
        DESKS = ["billing", "sales"]
        def build():
            return "\n".join([BASE, RULES, f"{', '.join(DESKS)} ({len(DESKS)})", "-" * 3])`,
      { "rules.py": 'RULES = "Name one desk only."\n' },
    ),
    {},
    `${BASE}\nName one desk only.\nbilling, sales (2)\n---`,
    { parts: ["system", "RULES"] },
  );

  const conditions = app(code`
    def build(plan, notes):
        text = BASE
        if plan == "pro":
            text += " Hurry."
        elif plan in ("free", "trial"):
            text += " Wait."
        if notes:
            text = text + f" Notes: {notes}"
        return text`);
  sends("by conditions that hold", conditions, { plan: "pro", notes: "late" }, `${BASE} Hurry. Notes: late`);
  sends("by conditions that do not", conditions, { plan: "trial", notes: "" }, `${BASE} Wait.`);
  sends("by conditions that no column decides", conditions, {}, BASE, {
    header: ["notes", "plan", "question"],
    notices: saying("also depends on notes, plan"),
  });

  sends(
    "of sections and a table",
    app(code`
      TONES = {"formal": "Be formal.", "warm": "Be warm."}
      def build(tone, vip):
          sections = [BASE]
          sections.append(TONES.get(tone, "Be plain."))
          if not vip:
              sections.extend(["No refunds.", "No calls."])
          return "\n\n".join(sections)`),
    { tone: "warm", vip: "false" },
    `${BASE}\n\nBe warm.\n\nNo refunds.\n\nNo calls.`,
  );

  const docs = {
    docs: [
      { title: "A", text: "a" },
      { title: "B", text: "b" },
    ],
  };
  for (const [name, loop] of Object.entries({
    "a comprehension": `text += "".join(f"[{i}] {d['title']}={d['text']};" for i, d in enumerate(docs, 1))`,
    "+=": `for i, d in enumerate(docs): text += f"[{i + 1}] {d.title}={d.text};"`,
    "x = x + y": `for i, d in enumerate(docs, start=1): text = text + f"[{i}] {d.title}=" + d.text + ";"`,
    "a range of positions": `for i in range(len(docs)): text += f"[{i + 1}] {docs[i].title}={docs[i].text};"`,
  }))
    sends(
      `of retrieved documents, by ${name}`,
      app(`def build(docs):\n    text = BASE\n    ${loop}\n    return text`),
      docs,
      `${BASE}[1] A=a;[2] B=b;`,
    );

  sends(
    "of two lines for each document",
    app(code`
      def build(docs):
          text, lines = BASE, []
          for doc in docs:
              text += doc.title
              text += "="
              lines.append(doc.title)
              if doc.text != "a":
                  lines.append(doc.text)
          return text + "|".join(lines)`),
    docs,
    `${BASE}A=B=A|B|b`,
  );

  sends(
    "by loops that count, skip and stop",
    app(code`
      def build():
          text = BASE
          for level in range(1, 3):
              text += f" L{level}"
          for desk in ["a", "b", "c", "d"]:
              if desk == "a":
                  continue
              if desk == "c":
                  break
              text += " " + desk
          return text`),
    {},
    `${BASE} L1 L2 b`,
  );

  sends(
    "by a loop over a case's list that stops",
    app(code`
      def build(docs):
          text = BASE
          for doc in docs:
              if doc == "end":
                  break
              text += doc
          return text`),
    { docs: ["a", "b"] },
    `${BASE}ab`,
    { notices: saying("A loop in app.py may stop early") },
  );

  sends(
    "by a loop on a condition",
    app(code`
      def build(page):
          text = BASE
          while page.more:
              text += page.text
          return text`),
    { "page.text": "a" },
    `${BASE}a`,
    { notices: saying("A loop in app.py runs as often as") },
  );

  sends(
    "with JSON",
    app(code`
      import json
      def build(user):
          return BASE + json.dumps(user) + json.dumps({"b": 1, "a": [1, 2]}, sort_keys=True, separators=(",", ":"))`),
    { user: { name: "Zoë", vip: true } },
    `${BASE}{"name": "Zo\\u00eb", "vip": true}{"a":[1,2],"b":1}`,
  );

  sends(
    "with a global that a function changes",
    app(code`
      SUFFIX = " Old."
      def configure():
          global SUFFIX
          SUFFIX = " New."
      configure()
      def build():
          return BASE + SUFFIX`),
    {},
    `${BASE} New.`,
  );

  sends(
    "and dedented",
    python(code`
      import textwrap
      BASE = """
          You sort support tickets.
            Name one desk.
      """
      def build():
          return textwrap.dedent(BASE).strip()`),
    {},
    `${BASE}\n  Name one desk.`,
  );

  sends(
    "under a name that only joins others",
    app('RULES = " Name one desk only."\nSYSTEM = BASE + RULES\ndef build():\n    return SYSTEM'),
    {},
    `${BASE} Name one desk only.`,
    { prompt: "app.py#SYSTEM", parts: ["system", "RULES"] },
  );

  sends(
    "and passed through a library's function",
    app("from acme import clean\ndef build():\n    return clean(BASE)"),
    {},
    BASE,
    { notices: saying("passes through clean()") },
  );
});

describe("a prompt that is put together in TypeScript", () => {
  const app = (body, files = {}) => script(`const BASE = "${BASE}";\n${body}`, files);

  sends(
    "of optional sections",
    app(code`
      function build(plan, notes, name) {
        return [BASE, plan === "pro" && "Hurry.", notes ? \`Notes: \${notes}\` : null, \`For \${name ?? "anyone"}\`].filter(Boolean).join("\n");
      }`),
    { plan: "pro", notes: "", name: "Ann" },
    `${BASE}\nHurry.\nFor Ann`,
  );

  sends(
    "by a switch and a table",
    app(code`
      const TONES = { formal: " Be formal.", warm: " Be warm." } as const;
      function build(plan, tone) {
        let text = BASE;
        switch (plan) {
          case "pro":
          case "team": {
            text += " Hurry.";
            break;
          }
          default:
            text += " Wait.";
        }
        return text + TONES[tone];
      }`),
    { plan: "team", tone: "formal" },
    `${BASE} Hurry. Be formal.`,
  );

  sends(
    "with a name that a block declares anew",
    app(code`
      function build(vip) {
        const note = " Outer.";
        let text = BASE;
        if (vip) {
          const note = " Inner.";
          text += note;
        }
        return text + note;
      }`),
    { vip: "true" },
    `${BASE} Inner. Outer.`,
  );

  sends(
    "where an empty list counts as true",
    app('function build(docs) { return docs ? BASE + " Cite." : BASE; }'),
    { docs: [] },
    `${BASE} Cite.`,
  );

  for (const [name, loop] of Object.entries({
    map: 'text += docs.map((d, i) => `[${i + 1}] ${d.title};`).join("");',
    forEach: "docs.forEach(({ title }, i) => { text += `[${i + 1}] ${title};`; });",
    "a counting loop": "for (let i = 0; i < docs.length; i++) text += `[${i + 1}] ${docs[i].title};`;",
    entries: "for (const [i, d] of docs.entries()) text = `${text}[${i + 1}] ${d.title};`;",
  }))
    sends(
      `of retrieved documents, by ${name}`,
      app(`function build(docs) { let text = BASE; ${loop} return text; }`),
      { docs: [{ title: "A" }, { title: "B" }] },
      `${BASE}[1] A;[2] B;`,
    );

  sends(
    "by a loop over an object's keys",
    app(
      "const DESKS = { billing: 1, sales: 2 };\nfunction build() { let text = BASE; for (const key in DESKS) text += ` ${key}=${DESKS[key]}`; return text; }",
    ),
    {},
    `${BASE} billing=1 sales=2`,
  );

  for (const [name, spelled] of Object.entries({ "a tag": "dedent`$`", "a function": "dedent(`$`)" }))
    sends(
      `and dedented by ${name}`,
      script(
        `import dedent from "dedent";\nconst BASE = ${spelled.replace("$", `\n    ${BASE}\n      Name one desk.\n  `)};\nfunction build() { return BASE; }`,
      ),
      {},
      `${BASE}\n  Name one desk.`,
    );
});

describe("a template that another file fills", () => {
  const filled = (name, text, fill, result, values = { plan: "pro" }) =>
    sends(
      name,
      python(`import string, jinja2\nfrom prompts import BASE\ndef build(plan):\n    return ${fill}`, {
        "prompts.py": `BASE = '${text}'\n`,
      }),
      values,
      result,
      { prompt: "prompts.py#BASE" },
    );

  filled(
    "str.format",
    'You sort {kind} tickets as {{"plan": {plan!r}}}',
    'BASE.format(kind="support", plan=plan)',
    `You sort support tickets as {"plan": 'pro'}`,
  );
  filled(
    "the % operator",
    "You sort 100%% of %(plan)s tickets {x}",
    'BASE % {"plan": plan}',
    "You sort 100% of pro tickets {x}",
  );
  filled(
    "string.Template",
    "You sort $$5 ${plan} tickets of $other",
    "string.Template(BASE).safe_substitute(plan=plan)",
    "You sort $5 pro tickets of $other",
  );
  filled(
    "replace",
    "You sort {plan} tickets as {json}, {plan}",
    'BASE.replace("{plan}", plan)',
    "You sort pro tickets as {json}, pro",
  );
  filled(
    "replace, once",
    "You sort {plan} tickets as {plan}",
    'BASE.replace("{plan}", plan, 1)',
    "You sort pro tickets as {plan}",
  );
  filled(
    "Jinja",
    "You sort tickets{% if plan %} on {{ plan | upper }}{% endif %}{{ unset }}.",
    "jinja2.Template(BASE).render(plan=plan)",
    "You sort tickets on PRO.",
  );

  sends(
    "JavaScript's replace, which takes only the first",
    script(
      'import { BASE } from "./prompts";\nfunction build(plan) { return BASE.replace("{{plan}}", plan).replace(/\\{\\{n\\}\\}/g, "2"); }',
      {
        "prompts.ts": 'export const BASE = "You sort {{n}} {{plan}} tickets, {{n}} {{plan}}";\n',
      },
    ),
    { plan: "pro" },
    "You sort 2 pro tickets, 2 {{plan}}",
    { prompt: "prompts.ts#BASE" },
  );
});

describe("a prompt in a file of its own", () => {
  sends(
    "Markdown, read by a helper and formatted",
    python(
      code`
        from pathlib import Path
        def load(name):
            return (Path(__file__).parent / "prompts" / f"{name}.md").read_text()
        def build(plan):
            return load("triage").format(plan=plan)`,
      { "prompts/triage.md": "You sort {plan} tickets.\n" },
    ),
    { plan: "pro" },
    "You sort pro tickets.\n",
    { prompt: "prompts/triage.md" },
  );

  sends(
    "Markdown, read in TypeScript",
    script(
      'import fs from "node:fs";\nimport path from "node:path";\nfunction build() { return fs.readFileSync(path.join(__dirname, "triage.md"), "utf8").trim(); }',
      { "triage.md": `${BASE}\n` },
    ),
    {},
    BASE,
    { prompt: "triage.md" },
  );

  sends(
    "YAML",
    python(
      code`
        import yaml
        with open("prompts.yaml") as file:
            PROMPTS = yaml.safe_load(file)
        def build(plan):
            return PROMPTS["triage"]["system"].format(plan=plan)`,
      { "prompts.yaml": "triage:\n  system: |\n    You sort {plan} tickets.\n" },
    ),
    { plan: "pro" },
    "You sort pro tickets.\n",
    { prompt: "prompts.yaml#triage.system" },
  );

  sends(
    "JSON, imported",
    script('import prompts from "./prompts.json";\nfunction build() { return prompts.system; }', {
      "prompts.json": JSON.stringify({ system: BASE }),
    }),
    {},
    BASE,
    { prompt: "prompts.json#system" },
  );

  sends(
    "Jinja, with its environment's options and an include",
    python(
      code`
        from jinja2 import Environment, FileSystemLoader
        env = Environment(loader=FileSystemLoader("templates"), trim_blocks=True)
        def build(desks):
            return env.get_template("triage.j2").render(desks=desks)`,
      {
        "templates/triage.j2": `${BASE}\n{% for desk in desks %}\n- {{ desk }}\n{% endfor %}\n{% include "end.j2" %}\n`,
        "templates/end.j2": "Done.\n",
      },
    ),
    { desks: ["billing", "sales"] },
    `${BASE}\n- billing\n- sales\nDone.`,
    { prompt: "templates/triage.j2" },
  );
});

describe("a suite with no call", () => {
  const preview = (source, prompt, values) =>
    previewed(
      folderWith({
        "package.json": "{}",
        "app.py": source,
        "app.burnish.yaml": `prompt: ${prompt}\ndata: cases.csv\nmodel: gpt-4o\n`,
      }),
      values,
    );

  test("sends all of a name that only joins others", async () => {
    const { parts, request, notices } = await preview(
      `A = "${BASE}"\nB = " Name one desk only."\nSYSTEM = A + B\n`,
      "app.py#SYSTEM",
      { input: "Hi" },
    );
    expect(request.messages).toEqual([system(`${BASE} Name one desk only.`), user("Hi")]);
    expect({ parts, notices }).toEqual({ parts: ["system", "B"], notices: [] });
  });

  test("asks no column for a constant", async () => {
    const { request, notices } = await preview(
      'KIND = "support"\nSYSTEM = f"You sort {KIND} tickets."\n',
      "app.py#SYSTEM",
      { input: "Hi" },
    );
    expect(request.messages).toEqual([system(BASE), user("Hi")]);
    expect(notices).toEqual([]);
  });

  test("says that the application sends more", async () => {
    const { "app.py": source } = python(`BASE = "${BASE}"\ndef build():\n    return BASE`);
    expect((await preview(source, "app.py#BASE", { input: "Hi" })).notices).toEqual(saying('add "call: app.py#sort"'));
  });
});
