import { describe, expect, test } from "vitest";
import { burnish, node } from "../support/cli";
import { roleVariables } from "../support/endpoint";
import { folderWith, project, SUITE } from "../support/project";
import { jsonLines, PROMPT, parcels, parcelsIn, sort, sorter } from "../support/sorting-task";

test("optimize, runs, diff and apply: the whole job", async () => {
  const user = await project();
  const optimized = await burnish(user, `optimize ${SUITE} --json`);
  const { run, best } = optimized.json();
  expect(optimized.code).toBe(0);
  expect(optimized.json()).toEqual({
    run: expect.any(String),
    status: "finished",
    verdict: "better",
    errors: 0,
    ...{ changes: [], remaining: [], suspects: [], regressions: [] },
    shift: { characters: { before: 3, after: 4 }, ms: expect.any(Object) },
    roles: [expect.objectContaining({ role: "task", model: "mock" }), expect.objectContaining({ role: "reflector" })],
    test: { cases: 30, before: 1 / 3, after: 1, interval: [expect.any(Number), expect.any(Number)] },
    best: { prompt: expect.stringContaining("Mind the green bin.") },
    usage: {
      calls: user.endpoint.answered,
      cached: 0,
      inputTokens: expect.any(Number),
      outputTokens: expect.any(Number),
      usd: null,
    },
  });
  expect(optimized.stderr).toMatch(/About \d+ calls.*Never more than 400 calls/);
  expect(user.read("sort.md")).toBe(PROMPT);

  expect((await burnish(user, "runs --json")).json()).toMatchObject([{ run, job: "optimize", verdict: "better" }]);
  expect((await burnish(user, "runs")).stdout).toMatch(new RegExp(`${run} +sort.md +Better 33% → 100%`));
  expect((await burnish(user, "diff last")).stdout).toMatch(/\{\+(Mind the \w+ bin\. ){2}\+\}Sort the parcel/);
  expect((await burnish(user, `diff ${run}`, { FORCE_COLOR: "1" })).stdout).toContain("\x1b[32mMind the");

  expect((await burnish(user, `apply ${run}`)).code).toBe(0);
  expect(user.read("sort.md")).toBe(best.prompt);
  expect((await burnish(user, `apply ${run} --candidate 0`)).code).toBe(0);
  expect(user.read("sort.md")).toBe(PROMPT);

  user.write("sort.md", `Mine. ${PROMPT}`);
  expect(await burnish(user, `apply ${run}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/sort.md:1: .*--force/),
  });
  expect(user.read("sort.md")).toBe(`Mine. ${PROMPT}`);
});

test("the report has a sparkline and the verdict, and --apply writes a proven winner", async () => {
  const user = await project();
  const { stdout } = await burnish(user, `optimize ${SUITE} --apply`);
  expect(stdout).toMatch(
    /Best on validation +▃[▃-█]*█ +33% → 100%\nBetter\. 33% → 100% on 30 cases that the search never saw/,
  );
  expect(user.read("sort.md")).toContain("Mind the blue bin.");
});

test("--apply writes nothing that is unproven", async () => {
  const user = await project({ suite: { data: { train: parcels(9), validation: parcels(9, 100) } } });
  expect((await burnish(user, `optimize ${SUITE} --apply --json`)).json()).toMatchObject({
    verdict: "unproven",
    test: null,
  });
  expect(user.read("sort.md")).toBe(PROMPT);
});

test("eval gives each case in the file's order, and --fail-under sets the exit code", async () => {
  const answer = (request) => (parcelsIn(request.text)[0] === 2 ? { status: 400 } : sort(request));
  const user = await project({ answer, files: { "cases.jsonl": jsonLines(parcels(3)) } });
  const erring = await burnish(user, `eval ${SUITE} --json --fail-under 0.5`);
  expect(erring.code).toBe(1);
  expect(erring.json()).toMatchObject({
    status: "finished",
    score: 0.5,
    errors: 1,
    cases: [
      { output: "red", score: 1, error: null },
      { output: "red", score: 0, error: null },
      { output: null, score: null, error: expect.stringContaining("400") },
    ],
    usage: { calls: 2 },
  });
  user.write("cases.jsonl", jsonLines(parcels(2)));
  expect((await burnish(user, `eval ${SUITE} --fail-under 0.5`)).code).toBe(0);
  expect((await burnish(user, `eval ${SUITE} --fail-under 0.51`)).code).toBe(1);
  expect((await burnish(user, `eval ${SUITE} --json --no-cache`)).json().usage).toMatchObject({ calls: 2, cached: 0 });
});

test("a model's text cannot send the terminal a command", async () => {
  const user = await project({
    answer: () => "\x1b]0;title\x07\x1b[2J",
    files: { "cases.jsonl": jsonLines(parcels(1)) },
  });
  const { stdout } = await burnish(user, `eval ${SUITE}`);
  expect(stdout).toContain("]0;title");
  expect(stdout).not.toContain("\x1b");
});

test("a provider that stops the run gives exit code 3, and resume finishes it", async () => {
  const user = await project();
  user.endpoint.answer = (request) => (user.endpoint.answered > 60 ? { status: 401 } : sorter(request));
  const stopped = await burnish(user, `optimize ${SUITE} --json`);
  expect([stopped.code, stopped.json().status]).toEqual([3, "stopped"]);
  user.endpoint.answer = sorter;
  expect((await burnish(user, "resume last --json")).json()).toMatchObject({
    run: stopped.json().run,
    verdict: "better",
    usage: { calls: user.endpoint.answered },
  });
});

test.each([
  // On Windows one process cannot send another a signal that it could handle.
  ...(process.platform === "win32" ? [] : ["SIGINT", "SIGHUP"].map((signal) => [signal, 130])),
  ["SIGKILL", null],
])("after %s, resume pays for no answered call again", async (signal, code) => {
  const user = await project({ suite: { concurrency: 1 } });
  const running = burnish(user, `optimize ${SUITE} --no-cache`);
  user.endpoint.answer = (request) =>
    user.endpoint.answered === 70 ? new Promise(() => running.child.kill(signal)) : sorter(request);
  expect((await running).code).toBe(code);
  user.endpoint.answer = sorter;
  expect((await burnish(user, "resume last --json")).json()).toMatchObject({
    verdict: "better",
    usage: { calls: user.endpoint.answered },
  });
});

test("init writes a suite that runs, and never replaces one", async () => {
  const user = await project({ files: { "other.md": PROMPT } });
  const init = `init other.md --data cases.jsonl --model mock --base-url ${user.endpoint.url} --budget 300`;
  expect((await burnish(user, init)).code).toBe(0);
  expect((await burnish(user, "optimize other.burnish.yaml --json", roleVariables(user.endpoint))).json().verdict).toBe(
    "better",
  );
  expect(await burnish(user, init)).toMatchObject({ code: 2, stderr: expect.stringContaining("is there already") });
});

test("init with no cases starts a table with the prompt's variables", async () => {
  const user = folderWith({ "sort.md": PROMPT });
  await burnish(user, "init sort.md");
  expect(user.read("sort.cases.csv")).toBe("parcel,expected\n");
  expect((await burnish(user, `eval ${SUITE}`)).stderr).toContain("sort.cases.csv: The file has no cases");
});

test("a suite with no model takes the one in the environment", async () => {
  const user = await project({ suite: { model: undefined } });
  await burnish(user, `eval ${SUITE}`, { BURNISH_MODEL: "mine", OPENAI_BASE_URL: user.endpoint.url });
  expect(user.endpoint.requests[0].model).toBe("mine");
});

describe("bad input gives exit code 2, one line with the fix, and no stack trace", () => {
  test.each([
    ["optimize gone.burnish.yaml", {}, "gone.burnish.yaml: There is no such file"],
    [`eval ${SUITE} --json`, { sead: 1 }, 'sort.burnish.yaml:8: Unknown key "sead". Did you mean "seed"?'],
    [
      `eval ${SUITE}`,
      { model: { name: "mock", baseUrl: "http://127.0.0.1:1/v1", apiKeyEnv: "BURNISH_UNSET" } },
      "Set BURNISH_UNSET",
    ],
    [`eval ${SUITE} --fail-under 80`, {}, "from 0 to 1"],
    ["apply last", {}, "There are no optimize runs"],
    ["polish", {}, "unknown command"],
  ])("%s", async (words, suite, message) => {
    const { code, stdout, stderr } = await burnish(await project({ suite }), words);
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});

test("npm start, with no model and nobody to ask, replays the recorded run and says so", async () => {
  const home = folderWith({});
  const hub = (await project()).endpoint.url;
  const { code, stderr, json } = await node("node_modules/tsx/dist/cli.mjs", ["scripts/start.ts", "--json"], ".", {
    BURNISH_HOME: home.root,
    HF_ENDPOINT: hub,
  });
  expect(stderr, "If the search changed, record the example again: npm run record").toContain(
    "replays a recording of a real run",
  );
  expect([code, json()], "If the search changed, record the example again: npm run record").toMatchObject([
    0,
    { verdict: "better", replay: true },
  ]);
});
