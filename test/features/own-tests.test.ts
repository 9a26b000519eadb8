import { existsSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readJUnit } from "../../src/programs/tests/junit";
import { testCommandOf } from "../../src/programs/tests/runners";
import { withCasesFound } from "../../src/runner/find-cases";
import { startRun } from "../../src/runner/start";
import { loadSuite } from "../../src/suite/load";
import { commitFirst, git } from "../support/git";
import { bestResultsOf, courseOf, folderWith, project, SUITE } from "../support/project";
import { stopAfter } from "../support/shell";
import { fence, shownPrompt } from "../support/sorting-task";

const env = { PATH: process.env.PATH };
const APP = 'const SYSTEM = "Route the ticket.";\nmodule.exports = { SYSTEM };\n';
const failure = (message) => `<failure message="${message}"/>`;

/** A runner of 30 tests, of which two in three need "billing" in the prompt. `more` adds to its report. */
const runner = (more = '""') => `const fs = require("node:fs");
  const { SYSTEM } = require("./app.cjs");
  fs.appendFileSync(process.env.LOG, SYSTEM + "\\n");
  const tests = Array.from({ length: 30 }, (_, at) => {
    const fails = at % 3 > 0 && !SYSTEM.includes("billing");
    return '<testcase classname="route" name="ticket ' + at + '">' + (fails ? '<failure message="wanted billing for #' + at + '#"/>' : "") + "</testcase>";
  }).sort(() => Math.random() - 0.5);
  const report = "<testsuite>" + tests.join("") + '<testcase name="later"><skipped/></testcase>' + ${more} + "</testsuite>";
  fs.writeFileSync("out.xml", report);
  process.exitCode = Number(/<failure|<error/.test(report));`;

async function withTests(script = runner(), suite = {}, files = {}) {
  const user = await project({
    answer: (request) => fence(`${shownPrompt(request)} Refunds go to billing.`),
    files: { "app.cjs": APP, "run.cjs": script, ...files },
    suite: {
      ...{ prompt: "app.cjs#SYSTEM", data: undefined, evaluator: { command: "node run.cjs", junit: "out.xml" } },
      ...suite,
    },
  });
  const runs = () => user.read("log").trim().split("\n");
  return { user, runs, options: { env: { ...env, LOG: user.path("log") } } };
}

test("tests are cases, split and paired, and run once for each version of the prompt", async () => {
  const { user, runs, options } = await withTests();
  const { view } = await user.optimize(options);
  expect(view.started.plan.cases).toEqual({ train: 10, validation: 10, test: 10 });
  expect(view.ended).toMatchObject({ verdict: "better", test: { cases: 10, after: 1 } });
  expect(runs()).toEqual(["Route the ticket.", "Route the ticket. Refunds go to billing."]);
  expect([user.read("app.cjs"), existsSync(user.path("out.xml"))]).toEqual([APP, false]);

  const shown = user.endpoint.requests.map(({ text }) => text).join("\n");
  expect(shown).toContain("wanted billing for #");
  const heldOut = [...view.cases.values()].filter(({ side }) => side === "test");
  for (const { input } of heldOut) expect(shown).not.toContain(`#${input.split(" ")[1]}#`);
});

test("a test keeps its case's number in any order, a skipped one is no case, and a run resumes", async () => {
  const { user, options } = await withTests();
  const [first, second] = [await user.evaluate(options), await user.evaluate({ ...options, ...stopAfter(5) })];
  const resumed = await user.resume(second, options);
  expect([first.view.cases.size, first.view.ended.score]).toEqual([30, 1 / 3]);
  expect(resumed.view.cases).toEqual(first.view.cases);
  expect(courseOf(resumed)).toEqual(courseOf(first));
  expect(bestResultsOf(first)[0]).toMatchObject({ score: 1, output: "passed" });
  expect(bestResultsOf(first)[0].pass).not.toBe(false);
});

test("a check against a commit runs the tests once on each text, and pairs them", async () => {
  const earlier = `const DESK = "billing";\n${APP.replace(/".*"/, `\`Route the \${DESK} ticket.\``)}`;
  const { user, runs, options } = await withTests(runner(), {}, { "app.cjs": earlier });
  commitFirst(user, ".");
  user.write("app.cjs", APP);
  const overrides = { base: { commit: git(user, "rev-parse HEAD").trim(), name: "main" } };
  const { view } = await startRun("check", user.path(SUITE), { cache: true, overrides }, user.shell(options));
  expect(view.ended).toMatchObject({ verdict: "worse", test: { cases: 30, before: 1, after: 1 / 3 } });
  expect(runs()).toEqual(["Route the ticket.", "Route the billing ticket."]);
});

test("each repeat runs the tests again", async () => {
  const { user, runs, options } = await withTests(runner(), { repeats: 2 });
  await user.evaluate(options);
  expect(runs()).toHaveLength(2);
});

test("loading runs nothing, nor does a refusal, and the tests get the text that was loaded", async () => {
  const { user, runs, options } = await withTests();
  const unsaved = new Map([[user.path("app.cjs"), APP.replace("Route", "Sort")]]);
  const suite = await loadSuite(user.path(SUITE), { unsaved });
  expect(await user.evaluate({ ...options, allow: async () => false })).toBeUndefined();
  expect(existsSync(user.path("log"))).toBe(false);
  await withCasesFound(suite, user.shell(options));
  expect(runs()).toEqual(["Sort the ticket."]);
});

test("an ordinary evaluator gets the text that was loaded too", async () => {
  const { user } = await withTests("", { evaluator: { command: "node run.cjs" } });
  const unsaved = new Map([[user.path("app.cjs"), APP.replace("Route", "Sort")]]);
  expect((await loadSuite(user.path(SUITE), { unsaved })).parts[0].text).toBe("Sort the ticket.");
});

const writes = (xml, status) =>
  `require("node:fs").writeFileSync("out.xml", ${JSON.stringify(xml)}); process.exitCode = ${status};`;

test.each([
  ['console.error("no module"); process.exitCode = 2;', /exit code 2, and wrote no JUnit report to out.xml.*no module/],
  [writes("<testsuite><testcase", 1), /not JUnit's XML/],
  [writes('<testsuite><testcase name="a"/></testsuite>', 3), /exit code 3, for a cause that is no test's/],
  [writes('<testcase name="a"><skipped/></testcase>', 0), /ran no test, or skipped them all/],
  [
    writes('<testcase name="test_b"><error message="collection failure">E   ImportError: gone</error></testcase>', 2),
    /could not run. test_b: ImportError: gone/,
  ],
  [
    writes(`<testcase name="a">${failure("openai.AuthenticationError: bad key")}</testcase>`, 1),
    /1 of 1 test could not reach their model/,
  ],
])("a command that breaks down gives no score, even beside an old report: %#", async (script, message) => {
  const { user, options } = await withTests(script, {}, { "out.xml": '<testcase name="stale"/>' });
  await expect(user.evaluate(options)).rejects.toThrow(message);
});

test("a fixture's error and a lost connection are errors, and only the first is held against the prompt", async () => {
  const more = `<testcase name="a"><error message="failed on setup"/></testcase><testcase name="b">${failure("TypeError: fetch failed")}</testcase>`;
  const { user, options } = await withTests(runner(JSON.stringify(more)));
  const [fixture, network] = bestResultsOf(await user.evaluate(options));
  expect(fixture).toMatchObject({ score: null, atFault: true, error: expect.stringContaining("failed on setup") });
  expect([network.score, network.atFault]).toEqual([null, undefined]);
});

test("a candidate that crashes the tests gets no score", async () => {
  const crashes = `if (require("./app.cjs").SYSTEM.includes("billing")) throw new Error("boom");\n${runner()}`;
  const { user, options } = await withTests(crashes, { patience: 1 });
  const { view } = await user.optimize(options);
  expect(view.ended.verdict).toBe("unchanged");
  const results = [...view.candidates.get(1).results.values()];
  expect(new Set(results.map(({ score }) => score))).toEqual(new Set([null]));
});

test("Vitest needs no setting but its command", async () => {
  const evals = `import { expect, test } from "vitest";
    import { SYSTEM } from "./app.cjs";
    test("routes", () => expect(SYSTEM).toContain("Route"));
    test("bills", () => expect(SYSTEM).toContain("billing"));
    test.skip("later", () => {});`;
  const command = "node node_modules/vitest/vitest.mjs run";
  const { user, options } = await withTests("", { evaluator: { command } }, { "a.test.mjs": evals });
  symlinkSync(path.resolve("node_modules"), user.path("node_modules"), "junction");
  const run = await user.evaluate({ env: { ...options.env, SystemRoot: process.env.SystemRoot } });
  expect([...run.view.cases.values()].map(({ input }) => input).sort()).toEqual([
    "a.test.mjs::bills",
    "a.test.mjs::routes",
  ]);
  expect(bestResultsOf(run)).toMatchObject([
    { score: 0, feedback: expect.stringContaining("to contain 'billing'") },
    { score: 1 },
  ]);
});

test.each([
  ["pytest -q", "pytest -q --junitxml=R"],
  ["cd . && MODE=ci uv run python -m pytest -k 'a | b'", "'a | b' --junitxml=R"],
  ['"my env/bin/pytest"', " --junitxml=R"],
  ["npx vitest run evals", "evals --reporter=default --reporter=junit --outputFile.junit=R"],
  ["npm test", "npm test -- --reporter"],
  ["npm run test -- evals", "-- evals --reporter"],
  ["pnpm test", "pnpm test --reporter"],
  ["npm run lint", undefined],
  ["python score.py pytest", undefined],
  ["pytest -q | python score.py", undefined],
  ["pytest -q && echo 1 || echo 0", undefined],
])("%s is asked for a report only if it ends in a known runner", (command, asked) => {
  const folder = folderWith({ "package.json": '{"scripts": {"test": "tsc && vitest", "lint": "biome check"}}' });
  expect(testCommandOf(command, folder.path("."))?.reportingTo("R")).toEqual(asked && expect.stringContaining(asked));
});

test("pytest's feedback has the test's own arguments, and not the source that lists the other cases", () => {
  const traceback = `city = 'Oslo'\n\n    @pytest.mark.parametrize("city", ["Oslo", "Lima"])\n&gt;   assert ask(city)\nE   assert False\n\nt.py:3: AssertionError`;
  const { tests } = readJUnit(`<testsuites><testsuite>
    <testcase classname="t" name="test_a[0]"><failure message="assert False">${traceback}</failure></testcase>
    <testcase classname="t" name="test_a[0]"><error message="failed on teardown with X"/></testcase>
  </testsuite></testsuites>`);
  expect([...tests]).toMatchObject([["t::test_a[0]", { state: "failed", message: "assert False\ncity = 'Oslo'" }]]);
});

test("Vitest's broken files and hooks are no tests, and tests of one name stay apart", () => {
  const entry = (name, inner = "") => `<testcase classname="a.test.js" name="${name}">${inner}</testcase>`;
  const entries = [
    ...[entry("same"), entry("same", failure("no")), entry("group &gt; one", "<skipped/>")],
    ...[entry("group", failure("hook")), entry("a.test.js", failure("import"))],
  ];
  const { tests, broken } = readJUnit(`<testsuite>${entries.join("")}</testsuite>`);
  expect(broken).toEqual(["group: hook", "a.test.js: import"]);
  expect([...tests.keys()].slice(0, 2)).toEqual(["a.test.js::same", "a.test.js::same (2)"]);
});

test.each([
  [{ evaluator: { command: "vitest --bail=1" } }, /Remove that flag/],
  [{ evaluator: { command: "make", junit: "../out.xml" } }, /relative path inside/],
  [{ data: "cases.jsonl" }, /"data" does not apply/],
])("a setting that cannot work with tests is refused: %j", async (suite, message) => {
  const { user } = await withTests("", suite);
  await expect(loadSuite(user.path(SUITE))).rejects.toThrow(message);
});
