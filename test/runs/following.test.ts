import { mkdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { spliced } from "../../src/prompts/splice";
import { follow } from "../../src/runs/journal/follow";
import { readView } from "../../src/runs/journal/read";
import { recordMoves } from "../../src/runs/moves";
import { journalIn, storeOf } from "../../src/runs/store";
import { followingMoves } from "../../src/suite/writing/follow-moves";
import { listPrompts } from "../../src/worker/inspect/list";
import { orphansFor, whereIs } from "../../src/worker/inspect/moved";
import { burnish } from "../support/cli";
import { folderWith, project } from "../support/project";
import { fence, jsonLines, PROMPT, parcels, reflecting, rule, shownPrompt } from "../support/sorting-task";

/** Two runs that were applied in turn, and that each taught one bin. */
async function appliedTwice() {
  let bin = "green";
  const answer = reflecting((request) => fence(`${rule(bin)} ${shownPrompt(request).replace(`${rule(bin)} `, "")}`));
  const user = await project({ answer, suite: { maxExamples: 0, patience: 1 } });
  const apply = (run, flags = "") => burnish(user, `apply ${run.view.started.run}${flags}`);
  const first = await user.optimize();
  await apply(first);
  bin = "blue";
  const second = await user.optimize();
  await apply(second);
  expect(user.read("sort.md")).toBe(`${rule("blue")} ${rule("green")} ${PROMPT}`);
  return { user, apply, first, second };
}

test("an older run replaces a newer run's text, names that run, and keeps the user's own edits", async () => {
  const { user, apply, first, second } = await appliedTwice();
  const mine = (text) => text.replace("Parcel:", "The parcel:");
  user.write("sort.md", mine(user.read("sort.md")));
  expect((await apply(first)).stderr).toContain(`in place of the text from run ${second.view.started.run}`);
  expect(user.read("sort.md")).toBe(mine(`${rule("green")} ${PROMPT}`));
  expect((await apply(first)).stderr).toContain("with your own edits");
  await apply(second);
  await apply(first, " --candidate 0");
  expect(user.read("sort.md")).toBe(mine(PROMPT));
});

test("apply finds a moved prompt through its suite, and says what to correct until then", async () => {
  const user = await project();
  const { folder } = await user.optimize();
  renameSync(user.path("sort.md"), user.path("triage.md"));
  expect((await burnish(user, "apply last")).stderr).toMatch(
    /sort\.md is no longer there.*correct "prompt" in sort\.burnish\.yaml/,
  );
  user.configure({ prompt: "triage.md" });
  expect((await burnish(user, "apply last")).code).toBe(0);
  expect(user.read("triage.md")).toContain(rule("green"));
  expect((await readView(journalIn(folder))).started.parts[0].place.file).toBe("triage.md");
});

test("a run that began after a move keeps its own paths", async () => {
  const user = await project();
  const before = await user.evaluate();
  recordMoves(storeOf(before.folder), [
    { from: { file: user.path("sort.md") }, to: { file: user.path("old/sort.md") } },
  ]);
  await new Promise((resolve) => setTimeout(resolve, 5));
  const runs = [before, await user.evaluate()];
  const views = await Promise.all(runs.map(({ folder }) => readView(journalIn(folder))));
  expect(views.map(({ started }) => started.parts[0].place.file)).toEqual(["old/sort.md", "sort.md"]);
});

test.each([
  [
    "app",
    "lib/new app",
    "s.burnish.yaml",
    'prompt: "lib/new app/a.py#P" # mine\ndata: c.csv\nchecks: [{ type: python, value: "file://lib/new app/k.py:f" }]\nkeep: [app/a.py]\n',
  ],
  [
    "s.burnish.yaml",
    "lib/s.burnish.yaml",
    "lib/s.burnish.yaml",
    'prompt: ../app/a.py#P # mine\ndata: ../c.csv\nchecks: [{ type: python, value: "file://../app/k.py:f" }]\nkeep: [app/a.py]\n',
  ],
])("a suite's paths follow the move of %s to %s", (from, to, suite, wanted) => {
  const source =
    'prompt: app/a.py#P # mine\ndata: c.csv\nchecks: [{ type: python, value: "file://app/k.py:f" }]\nkeep: [app/a.py]\n';
  const folder = folderWith({ "app/a.py": "", "app/k.py": "", "c.csv": "", "s.burnish.yaml": source });
  mkdirSync(folder.path("lib"));
  renameSync(folder.path(from), folder.path(to));
  const moves = [{ from: { file: folder.path(from) }, to: { file: folder.path(to) } }];
  expect(spliced(source, followingMoves(folder.path(suite), source, moves))).toBe(wanted);
});

test("a journal that is still loading is marked as partial until its end", async () => {
  const user = await project({ files: { "cases.jsonl": jsonLines(parcels(1800)) }, suite: { budget: "light" } });
  const { folder } = await user.evaluate();
  const updates = [];
  for await (const { events, isPartial } of follow(folder, new AbortController().signal)) {
    updates.push([isPartial, events.at(-1)?.type === "ended"]);
    if (!isPartial) break;
  }
  expect(updates).toEqual([
    [true, false],
    [false, true],
  ]);
});

test("the score above a prompt is never that of a test of robustness", async () => {
  const user = await project({
    files: { "cases.jsonl": jsonLines(parcels(6)) },
    suite: { robustness: { kinds: ["context"] } },
  });
  const evaluated = await user.evaluate();
  await user.vary();
  const file = user.path("sort.md");
  const open = { file, notebook: false, sheets: [{ uri: file, text: PROMPT }] };
  const [{ score }] = await listPrompts(open, { stores: [], version: 1 });
  expect(score.folder).toBe(evaluated.folder);
});

const SORT = "You sort parcels. Pick one of the bins, and answer with its name.";

test("of two texts like a lost prompt, the one that no other suite names is taken for it", async () => {
  const files = { "app.py": `SORT = "${SORT}"\n`, "lib/sorter.ts": `const sorter = "${SORT} Be brief.";\n` };
  const folder = folderWith({ ...files, "py.burnish.yaml": "prompt: app.py#SORT\n" });
  const open = Object.entries(files).map(([name, text]) => ({
    file: folder.path(name),
    notebook: false,
    sheets: [{ uri: name, text }],
  }));
  const suites = { own: folder.path("ts.burnish.yaml"), all: [folder.path("py.burnish.yaml")] };
  const found = await whereIs({ file: folder.path("web/sort.ts"), name: "SORT" }, [SORT], open, suites);
  expect(found).toEqual({ file: folder.path("lib/sorter.ts"), name: "sorter" });
});

test("a renamed constant is offered the suite that lost its prompt, and no suite that still has one", async () => {
  const folder = folderWith({
    "app.py": `ROUTER = "${SORT}"\nREPLY = "${SORT}"\n`,
    "old.burnish.yaml": "prompt: app.py#SORT\n",
    "reply.burnish.yaml": "prompt: app.py#REPLY\n",
  });
  const [file, suites] = [folder.path("app.py"), ["old.burnish.yaml", "reply.burnish.yaml"].map(folder.path)];
  expect(await orphansFor({ file, name: "ROUTER" }, suites)).toEqual([
    { suite: suites[0], lost: { file, name: "SORT" } },
  ]);
});
