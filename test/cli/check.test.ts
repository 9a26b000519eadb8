import { describe, expect, test } from "vitest";
import { changeOf } from "../../src/features/compare/check/changed";
import { runJson } from "../../src/reports/json";
import { startRun } from "../../src/runner/start";
import { burnish } from "../support/cli";
import { failure } from "../support/endpoint";
import { commitFirst, git } from "../support/git";
import { SUITE } from "../support/project";
import { jsonLines, PROMPT, parcels } from "../support/sorting-task";
import { EDITED, withOneEdit } from "../support/verdicts";

const harmful = (parcel, isEdited) => !isEdited || parcel % 3 > 0;

function recorded(prompt, parcel, expected) {
  const messages = [{ role: "user", content: prompt.replace("{{parcel}}", parcel) }];
  return { version: 1, api: "chat", request: { model: "mock", messages }, expected };
}

async function committed(reply = harmful, options = {}) {
  const user = await withOneEdit(reply, { rows: parcels(45), ...options });
  commitFirst(user, ".");
  const overrides = { base: { commit: git(user, "rev-parse HEAD").trim(), name: "main" } };
  return {
    ...user,
    change: () => changeOf(user.path(SUITE), overrides),
    check: async () =>
      runJson((await startRun("check", user.path(SUITE), { cache: true, overrides }, user.shell())).view),
  };
}

test("a proven loss exits with 1, and every report lists what broke", async () => {
  const user = await committed();
  user.write("sort.md", EDITED);
  const { code, json } = await burnish(user, "check --base HEAD --json --markdown out/c.md --junit out/c.xml");
  const broken = Array.from({ length: 15 }, (_, at) => 3 * at + 1);
  expect(json()).toMatchObject([{ suite: SUITE, verdict: "worse", test: { cases: 45, before: 1 }, fixed: [], broken }]);
  expect(code).toBe(1);
  expect(user.read("out/c.md")).toMatch(
    /A proven loss in 1 of 1[\s\S]*15 cases broke[\s\S]*parcel-42[\s\S]*\+Look twice/,
  );
  expect(user.read("out/c.xml")).toMatch(/tests="1" failures="1"[\s\S]*Broke case 43: parcel-42; was red; now green/);
  expect(user.read("sort.md")).toBe(EDITED);
});

test("a loss that may be chance is listed, and passes", async () => {
  const user = await committed((parcel, isEdited) => !isEdited || parcel !== 7);
  user.write("sort.md", EDITED);
  const { code, stdout } = await burnish(user, `check ${SUITE} --base HEAD`);
  expect(stdout).toMatch(/case 8: parcel-7[\s\S]*No proven loss in 1 changed suite/);
  expect(code).toBe(0);
});

test("new cases, a new budget and other files make no call", async () => {
  const user = await committed();
  user.write("cases.jsonl", jsonLines(parcels(50)));
  user.write("notes.md", "More");
  user.configure({ budget: "heavy" });
  const { code, json } = await burnish(user, "check --base HEAD --json --markdown c.md");
  expect([code, json(), user.endpoint.requests]).toEqual([0, [], []]);
  expect(user.read("c.md")).toContain("No suite's prompt or model has changed since HEAD.");
});

test("a broken suite hides no loss in another, and a revision that git lacks is bad input", async () => {
  const user = await committed();
  user.write("a.burnish.yml", "prompt: 3");
  expect((await burnish(user, "check --base HEAD")).code).toBe(2);
  user.write("sort.md", EDITED);
  const { code, json } = await burnish(user, "check --base HEAD --json");
  expect([code, json().map(({ verdict }) => verdict)]).toEqual([1, ["error", "worse"]]);
  const missing = await burnish(user, "check --base origin/main");
  expect(missing).toMatchObject({ code: 2, stderr: expect.stringContaining('git has no commit "origin/main"') });
});

test("a changed model is run on the same prompt", async () => {
  const user = await committed((parcel, _, { model }) => model === "mock" || parcel % 2 > 0);
  user.configure({ model: { name: "mini", baseUrl: user.endpoint.url } });
  expect(await user.change()).toEqual({ kind: "changed" });
  expect(await user.check()).toMatchObject({ verdict: "worse", test: { before: 1 } });
});

test("each version fills its own variables", async () => {
  const rows = parcels(45).map((row) => ({ ...row, hint: "Look twice" }));
  const user = await committed(harmful, { rows, files: { "sort.md": `{{hint}}. ${PROMPT}` } });
  user.write("sort.md", PROMPT);
  expect(await user.check()).toMatchObject({ verdict: "better", test: { after: 1 } });
});

test("a change in an included template is a change", async () => {
  const files = { "sort.j2": `{% include "rules.j2" %} ${PROMPT}`, "rules.j2": "Be brief." };
  const user = await committed(harmful, { files, suite: { prompt: "sort.j2" } });
  user.write("rules.j2", "Look twice.");
  expect((await burnish(user, "check --base HEAD --json")).json()).toMatchObject([
    { verdict: "worse", test: { before: 1 } },
  ]);
});

describe("a prompt's call", () => {
  const app = ({ model = "mock", temperature = 0, sent = "SYSTEM" } = {}) => `from openai import OpenAI
SYSTEM = "Sort the parcel that the user names into its bin."
OTHER = "Guess the bin of the parcel that the user names."
def sort(parcel):
    print(SYSTEM)
    return OpenAI().chat.completions.create(model="${model}", temperature=${temperature}, messages=[
        {"role": "system", "content": ${sent}}, {"role": "user", "content": parcel}])
`;
  const reply = (parcel, _, { model, temperature }) => (model === "mock" && temperature === 0) || parcel % 2 > 0;
  const calling = (model) =>
    committed(reply, { files: { "app.py": app() }, suite: { prompt: "app.py#SYSTEM", call: "app.py#sort" }, model });

  test("has not changed with the code beside it", async () => {
    const user = await calling();
    user.write(
      "app.py",
      `${app()}LIMIT = 3
`,
    );
    expect(await user.change()).toEqual({ kind: "same" });
  });

  test.each([
    [{ temperature: 1.5 }, {}, "temperature 0 → 1.5"],
    [{ temperature: 1.5 }, { temperature: 0 }, "temperature 0 → 1.5"],
    [{ model: "mini" }, {}, "name mock → mini"],
  ])("is tested with %o, though the suite has copied %o", async (edit, copied, said) => {
    const user = await calling(copied);
    user.write("app.py", app(edit));
    expect(await user.change()).toEqual({ kind: "changed" });
    expect(await user.check()).toMatchObject({
      verdict: "worse",
      notices: expect.arrayContaining([expect.stringContaining(said)]),
    });
  });

  test("is untested where the suite has a setting of its own", async () => {
    const user = await calling({ temperature: 0.3 });
    user.write("app.py", app({ temperature: 1.5 }));
    expect(await user.change()).toMatchObject({ kind: "untested", reason: expect.stringContaining("its temperature") });
  });

  test("that now sends another prompt is refused", async () => {
    const user = await calling();
    user.write("app.py", app({ sent: "OTHER" }));
    user.configure({ input: "parcel" });
    await expect(user.change()).rejects.toThrow(/no longer sends this prompt/);
  });
});

test("cases that all fail on both sides give no verdict", async () => {
  const user = await committed(() => false);
  user.write("sort.md", EDITED);
  expect(await user.check()).toMatchObject({
    status: "failed",
    verdict: null,
    cause: expect.stringContaining("Every case fails in both"),
  });
});

test("a lost label is in the headline and fails on request, and a deleted suite is named", async () => {
  const rows = parcels(60).map(({ parcel }, at) => ({ parcel, expected: at < 4 ? "fraud" : "fine" }));
  const files = { "old.burnish.yaml": "prompt: sort.md" };
  const user = await committed((parcel, isEdited) => (isEdited || parcel > 7 ? "fine" : "fraud"), { rows, files });
  user.write("sort.md", EDITED);
  git(user, "rm -q old.burnish.yaml");
  const { code, stdout, stderr } = await burnish(user, "check --base HEAD");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/No proven loss overall.* Regressions on some labels/)]);
  expect(stderr).toContain("old.burnish.yaml is untested. The suite has been deleted.");
  expect((await burnish(user, "check --base HEAD --fail-on-regression")).code).toBe(1);

  user.configure({ balanced: true });
  const { cells } = runJson((await user.compare({ overrides: { prompts: ["HEAD", "working"] } })).view);
  expect(cells[1]).toMatchObject({
    score: expect.closeTo(0.5),
    interval: [expect.closeTo(0.42, 1), expect.closeTo(0.73, 1)],
  });
});

test("a renamed prompt is followed, and a new one is untested", async () => {
  const long = `${PROMPT}${"Mind the labels on every side of it.\n".repeat(5)}`;
  const user = await committed(harmful, { files: { "sort.md": long } });
  git(user, "mv sort.md bins.md");
  user.write("bins.md", `Look twice.\n${long}`);
  user.configure({ prompt: "bins.md" });
  expect(await user.check()).toMatchObject({ verdict: "worse" });

  user.write("new.md", PROMPT);
  user.write("new.burnish.yaml", user.read(SUITE).replace("bins.md", "new.md"));
  const { code, json } = await burnish(user, "check new.burnish.yaml --base HEAD --json");
  expect([code, json()]).toMatchObject([
    0,
    [{ verdict: "untested", reason: expect.stringContaining("new.md is new") }],
  ]);
});

test("errors that the edit causes are a loss", async () => {
  const user = await committed(
    (parcel, isEdited) => !isEdited || parcel % 3 > 0 || failure(400, { message: "Too long" }),
  );
  user.write("sort.md", EDITED);
  expect(await user.check()).toMatchObject({ verdict: "worse", errors: { before: 0, after: 15 } });
});

test("compare gives the same paired verdict", async () => {
  const user = await committed();
  user.write("sort.md", EDITED);
  const { cells } = runJson((await user.compare({ overrides: { prompts: ["HEAD", "working"] } })).view);
  const { verdict, test: paired, fixed, broken } = await user.check();
  expect(cells.map((cell) => cell.paired)).toEqual([null, { verdict, test: paired, fixed, broken }]);
  expect(verdict).toBe("worse");
});

test.each([
  ["before", PROMPT],
  ["after", EDITED],
])("calls that were recorded %s the edit serve both versions", async (_, sent) => {
  const calls = parcels(45).map(({ parcel, expected }) => recorded(sent, parcel, expected));
  const user = await committed(harmful, { rows: calls });
  user.write("sort.md", EDITED);
  expect(await user.check()).toMatchObject({ verdict: "worse", test: { cases: 45, before: 1 } });
});

test("the user's own program runs each version with the names that it has", async () => {
  const app = (names, prompt) =>
    `${names}\nconst PROMPT = \`Answer with the name of the bin, which is ${prompt}\`;\nconsole.log(PROMPT.split(" ").at(-1));\n`;
  const suite = { prompt: "app.mjs#PROMPT", program: { command: `"${process.execPath}" app.mjs` } };
  const files = { "app.mjs": app('const BIN = "red";', "$" + "{BIN}") };
  const user = await committed(harmful, { rows: parcels(3), files, suite });
  user.write("app.mjs", app("", "black"));
  expect((await user.check()).test).toMatchObject({ before: 1 / 3, after: 0 });
});

test("a line that was cut from a recorded prompt is no longer sent", async () => {
  const calls = parcels(45).map(({ parcel, expected }) => recorded(EDITED, parcel, expected));
  const user = await committed(harmful, { rows: calls, files: { "sort.md": EDITED } });
  user.write("sort.md", PROMPT);
  expect(await user.check()).toMatchObject({ verdict: "better", test: { after: 1 } });
});
