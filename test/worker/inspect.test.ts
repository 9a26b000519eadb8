import { describe, expect, test } from "vitest";
import { spliced } from "../../src/prompts/splice";
import { bestOf } from "../../src/runs/view";
import { listPrompts } from "../../src/worker/inspect/list";
import { planApply } from "../../src/worker/inspect/plan-apply";
import { scan } from "../../src/worker/inspect/scan";
import { resolveTarget, selectionToKeep } from "../../src/worker/inspect/target";
import { folderWith, project } from "../support/project";
import { PROMPT } from "../support/sorting-task";

const APP = `from pydantic import BaseModel, Field

class Verdict(BaseModel):
    bin: str = Field(description="The bin that the parcel goes to")
    why: str = Field(description="One sentence on why")

SYSTEM_PROMPT = "You are a sorter. Say \\"red\\" if unsure.\\nNever guess a weight."

def sort(client, parcel):
    return client.chat.completions.create(messages=[
        {"role": "system", "content": "You sort parcels into bins."},
        {"role": "user", "content": f"Sort this parcel: {parcel}"},
    ])
`;

const opened = (file, text) => ({ file, notebook: false, sheets: [{ uri: file, text }] });

function app(files = {}) {
  const folder = folderWith({ "app.py": APP, ...files });
  const open = opened(folder.path("app.py"), APP);
  const suites = Object.keys(files).map(folder.path);
  const select = (words) => ({ uri: open.file, start: APP.indexOf(words), end: APP.indexOf(words) + words.length });
  const cursor = (words) => ({ ...select(words), end: APP.indexOf(words) });
  return { open, suites, select, cursor, at: (pointer) => resolveTarget(open, pointer, suites) };
}

describe("what the user points at", () => {
  test("is the prompt at the cursor, or the one that a selection covers, by its name", async () => {
    const { at, cursor, select, open } = app();
    const statement = APP.split("\n")[6];
    for (const pointer of [cursor("sorter"), select(statement), select(statement.slice(17, -1))])
      expect((await at(pointer)).parts).toEqual([["prompt", { file: open.file, name: "SYSTEM_PROMPT" }]]);
  });

  test("is found by an anchor if it is only some of a string", async () => {
    const { at, select } = app();
    expect((await at(select("Never guess"))).place.anchor).toBeDefined();
  });

  test("is the whole conversation, from any of its messages", async () => {
    const { at, cursor } = app();
    const { parts } = await at(cursor("this parcel"));
    expect(parts.map(([name]) => name)).toEqual(["system", "user"]);
  });

  test("is the whole schema, from any of its descriptions, with the suite that names it", async () => {
    const { at, cursor, suites } = app({ "a.burnish.yaml": "prompt: app.py#SYSTEM_PROMPT\nschema: app.py#Verdict\n" });
    expect(await at(cursor("sentence on"))).toMatchObject({ kind: "schema", schema: { name: "Verdict" }, suites });
    expect((await at(cursor("sorter"))).suites).toEqual(suites);
    expect((await at(cursor("this parcel"))).suites).toEqual([]);
  });

  test("is a choice, where the cursor is in no string", async () => {
    const { at, cursor } = app();
    expect((await at(cursor("import"))).choices.map(({ kind }) => kind)).toEqual([
      "schema",
      "prompt",
      "prompt",
      "prompt",
    ]);
  });

  test("is its own suite if another tool's file has cases, and else says why not", async () => {
    const skill = "---\nname: sort\ndescription: Sorts parcels\n---\nSort the parcel.\n";
    const evals = JSON.stringify({ evals: [{ prompt: "A box", expected_output: "red" }] });
    const folder = folderWith({ "a/SKILL.md": skill, "a/evals/evals.json": evals, "b/SKILL.md": skill });
    const at = (file) => resolveTarget(opened(file, skill), { uri: file, start: 0, end: 0 }, []);
    expect((await at(folder.path("a/SKILL.md"))).suites).toEqual([folder.path("a/SKILL.md")]);
    expect(await at(folder.path("b/SKILL.md"))).toMatchObject({ suites: [], notice: expect.stringContaining("evals") });
  });
});

test("a kept selection is the text that the program sees, not its source", async () => {
  const { open, suites, select } = app({ "a.burnish.yaml": "prompt: app.py#SYSTEM_PROMPT\n" });
  expect(await selectionToKeep(open, select('Say \\"red\\" if unsure.\\nNever'), suites)).toEqual({
    text: 'Say "red" if unsure.\nNever',
    suites,
  });
  await expect(selectionToKeep(open, select("into bins"), suites)).rejects.toThrow(
    "not within a prompt that has a suite",
  );
});

test("a prompt has a score only while it is a text that was scored", async () => {
  const { optimize, path } = await project({
    files: { "prompts/sort.md": PROMPT },
    suite: { prompt: "prompts/sort.md" },
  });
  const { view, folder } = await optimize();
  const scoreOf = async (text) =>
    (await listPrompts(opened(path("prompts/sort.md"), text), { stores: [path(".burnish")], version: 0 }))[0].score;
  expect(await scoreOf(PROMPT)).toEqual({ folder, value: view.ended.test.before, cases: 30, heldOut: true });
  expect((await scoreOf(bestOf(view).texts.prompt)).value).toBe(view.ended.test.after);
  expect(await scoreOf(`Please. ${PROMPT}`)).toBeUndefined();
});

test("a notebook's prompt is edited in its cell, and merged there", async () => {
  const cells = ["", "x = 1", 'PROMPT = "You sort big parcels. Be kind."'].map((text, at) => ({
    uri: `cell${at}`,
    text,
  }));
  const change = {
    place: { file: "n.ipynb", name: "PROMPT" },
    text: "You sort parcels. Be brief.",
    replaces: ["You sort parcels. Be kind."],
  };
  const { edits, merged } = await planApply([change], [{ file: "n.ipynb", notebook: true, sheets: cells }]);
  expect(edits.map(({ uri, source, splices }) => [uri, spliced(source, splices), merged])).toEqual([
    ["cell2", 'PROMPT = "You sort big parcels. Be brief."', true],
  ]);
});

test("a scan leaves out what git ignores, at any depth, and what cannot be read", async () => {
  const code = { "a.py": APP, "out/b.py": APP, "sub/c.py": APP, "sub/d.py": APP, "binary.py": "\0\0\0" };
  const folder = folderWith({ ...code, ".gitignore": "out/\n", "sub/.gitignore": "*.py\n!d.py\n" });
  const scanned = await scan(folder.root, [...Object.keys(code), "gone.py"].map(folder.path));
  expect(scanned.filter(([, prompts]) => prompts.length > 0).map(([file]) => file)).toEqual(
    ["a.py", "sub/d.py"].map(folder.path),
  );
});
