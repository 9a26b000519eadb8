import { execFileSync } from "node:child_process";
import { diffLines } from "diff";
import { describe, expect, test } from "vitest";
import { conform } from "../../src/prompts/write-back/conform";
import { writeChanges } from "../../src/prompts/write-back/write-files";
import { loadSuite } from "../../src/suite/load";
import { burnish } from "../support/cli";
import { PYTHON_PROGRAM } from "../support/processes";
import { folderWith } from "../support/project";

const ADDED = `If unsure, reply {"ok": {"sure": false}}. It's 100% free, not $5 or \${PRICE}.`;
const SUITE = "data: [{ dish: soup, expected: x }]\n";

/** A client that prints what it is asked to send. */
const CLIENT = `import json
from types import SimpleNamespace as S
client = S(chat=S(completions=S(create=lambda **body: print(json.dumps(body["messages"][-1]["content"])))))
`;
const asking = (content, head = "") => `${head}
def ask(client, dish):
    return client.chat.completions.create(model="m", messages=[{"role": "user", "content": ${content}}])
`;

const sent = (folder) =>
  JSON.parse(
    execFileSync(PYTHON_PROGRAM, ["-X", "utf8", "-B", "-c", `${CLIENT}\nimport app\napp.ask(client, "soup")`], {
      cwd: folder.root,
    }).toString(),
  );

async function propose(folder, change) {
  const { parts, program, cases, notices } = await loadSuite(folder.path("s.burnish.yaml"));
  const [part] = parts;
  const { text, fault } = conform(change(part.text), part);
  const measured = text && program.request({ [part.name]: text }, cases[0]).messages.at(-1).content;
  return { part, text, fault, measured, notices };
}

const withLine = (text) => text.replace("\nBe brief.", () => `\n${ADDED}\nBe brief.`);
const inPython = (first) => `RECIPE = """${first}\nBe brief."""\n`;

describe.each([
  ["with a call", "call: app.py#ask\n"],
  ["with no call", ""],
])("a winner with braces, $, % and quotes, in a suite %s", (_, call) => {
  test.each([
    [
      "str.format in another file",
      "texts.py#RECIPE",
      inPython("Write a recipe for {dish}."),
      asking("RECIPE.format(dish=dish)", "from texts import RECIPE"),
    ],
    [
      "the % operator",
      "texts.py#RECIPE",
      inPython("Write a 100%% vegan recipe for %(dish)s."),
      asking('texts.RECIPE % {"dish": dish}', "import texts"),
    ],
    [
      "string.Template",
      "texts.py#RECIPE",
      inPython("Write a recipe for $dish, under $$9."),
      asking("Template(RECIPE).substitute(dish=dish)", "from string import Template\nfrom texts import RECIPE"),
    ],
    [
      "replace",
      "texts.py#RECIPE",
      inPython("Write a recipe for {dish}."),
      asking('RECIPE.replace("{dish}", dish)', "from texts import RECIPE"),
    ],
    [
      "a file that has doubled braces",
      "recipe.md",
      'Write a recipe for {dish}.\nReply as {{"steps": {{"first": "…"}}}}.\nBe brief.\n',
      asking('open("recipe.md", encoding="utf-8").read().format(dish=dish)'),
    ],
  ])("is sent as measured after %s, and adds one line", async (_, place, content, app) => {
    const [file] = place.split("#");
    const folder = folderWith({
      [file]: content,
      "app.py": app,
      "s.burnish.yaml": `prompt: ${place}\n${call}${SUITE}`,
    });
    const before = sent(folder);
    const { part, text, measured } = await propose(folder, withLine);
    await writeChanges([{ place: part.place, text, replaces: [part.text] }]);

    expect(measured).toBe(withLine(before));
    expect(sent(folder)).toBe(measured);
    const changes = diffLines(content, folder.read(file)).filter(({ added, removed }) => added || removed);
    expect(changes).toMatchObject([{ added: true, count: 1 }]);
  });
});

describe("where nothing shows how a prompt is filled", () => {
  const PLAIN = ADDED.replace("{PRICE}", "PRICE");
  const withLine = (text) => `${text}${PLAIN}`;
  const folderFor = (more = "") =>
    folderWith({
      "recipe.md": "Write a recipe for {dish}.\nBe brief.\n",
      "s.burnish.yaml": `prompt: recipe.md\n${more}${SUITE}`,
    });

  test("only a candidate that is safe under every reading is taken, and the suite says why", async () => {
    const folder = folderFor();
    const { fault, notices } = await propose(folder, withLine);
    expect(fault).toContain("It adds {");
    expect(notices.join()).toContain('add "template: format" or "template: replace"');
    expect((await propose(folder, (text) => `${text}It's 100% "free".`)).text).toContain('100% "free"');
  });

  test.each([
    ["format", '{{"ok": {{"sure": false}}}}'],
    ["replace", '{"ok": {"sure": false}}'],
  ])("the answer %s decides what is escaped", async (template, written) => {
    const { text, measured, notices } = await propose(folderFor(`template: ${template}\n`), withLine);
    expect(text).toContain(`reply ${written}.`);
    expect(measured).toContain(PLAIN);
    expect(notices).toEqual([]);
  });

  test("code that was not seen may fill any name in braces, so none is added", async () => {
    const { fault } = await propose(folderFor("template: replace\n"), (text) => text + ADDED);
    expect(fault).toContain("adds the variable {PRICE}");
  });
});

test("a variable that a candidate invents is refused, not escaped", async () => {
  const folder = folderWith({
    "app.py": asking("RECIPE.format(dish=dish)", inPython("Write a recipe for {dish}.")),
    "s.burnish.yaml": `prompt: app.py#RECIPE\ncall: app.py#ask\n${SUITE}`,
  });
  expect((await propose(folder, (text) => `${text} Serve {guests}.`)).fault).toContain("adds the variable {guests}");
});

test("set warns of a text that the application's formatter fails on", async () => {
  const folder = folderWith({
    "texts.py": inPython("Write a recipe for {dish}."),
    "app.py": asking("RECIPE.format(dish=dish)", "from texts import RECIPE"),
    "new.txt": 'Write a recipe for {dish} as {"steps": []}.',
    "safe.txt": 'Write a recipe for {dish} as {{"steps": []}}.',
  });
  expect((await burnish(folder, "set texts.py#RECIPE --from new.txt")).stderr).toContain("Your application will fail");
  expect((await burnish(folder, "set texts.py#RECIPE --from safe.txt")).stderr).not.toContain("will fail");
});
