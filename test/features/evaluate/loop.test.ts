import { describe, expect, test } from "vitest";
import { rankDataFiles } from "../../../src/cases/rank-files";
import { idleKindsOf } from "../../../src/features/robustness/suite-variations";
import { exportPrompt } from "../../../src/integrations/exporters";
import { reportFor } from "../../../src/reports";
import { runJson } from "../../../src/reports/json";
import { nextStepsOf, shortStatusOf } from "../../../src/reports/status";
import { startRun } from "../../../src/runner/start";
import { loadSuite } from "../../../src/suite/load";
import { burnish } from "../../support/cli";
import { folderWith, project, SUITE } from "../../support/project";
import {
  fence,
  few,
  jsonLines,
  PROMPT,
  parcels,
  perfect,
  reflecting,
  rule,
  shownPrompt,
  sort,
  sorter,
} from "../../support/sorting-task";

const knowing = (bin) => `${rule(bin)} ${PROMPT}`;

describe("an evaluation", () => {
  test("gives the change since the last whole one, on the cases that both have", async () => {
    const user = await project({ files: { "sort.md": knowing("green"), "cases.jsonl": jsonLines(parcels(30)) } });
    const first = await user.evaluate();
    expect(runJson(first.view).since).toBeUndefined();
    user.write("sort.md", knowing("blue"));
    user.write("cases.jsonl", jsonLines([...parcels(1, 31), ...parcels(6)]));
    const { since } = runJson((await user.evaluate()).view);
    expect(since).toMatchObject({
      run: first.view.started.run,
      cases: 6,
      verdict: "unproven",
      fixed: [4, 7],
      broken: [3, 6],
    });

    user.write("sort.md", PROMPT);
    const { stdout } = await burnish(user, `eval ${SUITE} --yes`);
    expect(stdout).toMatch(/Broken since the last evaluation\n- case 4: parcel-2\n +was: blue\n +now: red/);
    expect(stdout).toContain("0 fixed and 2 broken");
  });

  test("gives no verdict across different checks", async () => {
    const user = await project({ files: few });
    await user.evaluate();
    user.configure({ checks: [{ type: "regex", value: "." }] });
    const { since, notices } = runJson((await user.evaluate()).view);
    expect([since, notices.at(-1)]).toEqual([undefined, expect.stringContaining("The checks have changed")]);
  });

  test("of some cases says so, and is not the one that the next is held against", async () => {
    const user = await project({ files: few });
    const whole = await user.evaluate();
    const { view } = await startRun("eval", user.path(SUITE), { cache: true, only: [1] }, user.shell());
    expect(shortStatusOf(view.started, view.ended, false)).toBe("Partly evaluated 0%");
    expect((await user.evaluate()).view.ended.since.run).toBe(whole.view.started.run);
  });

  test("is estimated without the calls that the cache answers", async () => {
    const user = await project();
    await user.evaluate();
    user.write("cases.jsonl", jsonLines(parcels(93)));
    const { view } = await user.evaluate();
    expect([view.started.plan.estimate, view.usage]).toMatchObject([
      { calls: 3, cached: 90 },
      { calls: 3, cached: 90 },
    ]);
    expect((await user.evaluate({ cache: false })).view.started.plan.estimate.calls).toBe(93);
  });
});

describe("a poor result has its likely cause", () => {
  const plans = jsonLines(parcels(30).map((row, at) => ({ ...row, plan: at < 15 ? "free" : "paid" })));
  test.each([
    [
      "the wrong form",
      { answer: (request) => `It is ${perfect(request)}.` },
      /hold the right answer in another form/,
      "open-suite",
    ],
    [
      "no label",
      { answer: (request) => `Shelf ${request.text.length}` },
      /are none of the expected answers/,
      "optimize",
    ],
    [
      "a cut-off",
      { answer: (request) => ({ text: `Let me ${request.text.length}`, finish: "length" }) },
      /cut off at the token limit/,
      "open-suite",
    ],
    [
      "an input that is never sent",
      {
        answer: ({ text }) => `Hello, ${text}`,
        files: { "sort.md": "Sort for the {{plan}} plan.", "cases.jsonl": plans },
      },
      /The input may never be sent\. 30 of 30 cases send the same input/,
      "preview",
    ],
  ])("0%% from %s", async (_, options, cause, action) => {
    const { view } = await (await project(options)).evaluate();
    expect(nextStepsOf(view)[0]).toMatchObject({ cause: expect.stringMatching(cause), action });
    expect(runJson(view).nextSteps[0].cause).toMatch(cause);
  });

  test("unchanged, with the same small model as the reflector", async () => {
    const answer = reflecting((request) => fence(`Take care (${request.text.length}). ${shownPrompt(request)}`));
    const user = await project({ answer, oneModel: true, model: { name: "llama-8b" }, suite: { maxExamples: 0 } });
    const steps = nextStepsOf((await user.optimize()).view);
    expect(steps[0]).toMatchObject({
      cause: expect.stringContaining("itself, llama-8b, which is small"),
      action: "choose-reflector",
    });
  });

  test("unproven, with too few cases", async () => {
    const { view } = await (await project({ files: { "cases.jsonl": jsonLines(parcels(12)) } })).optimize();
    expect([view.ended.verdict, nextStepsOf(view)[0].action]).toEqual(["unproven", "add-cases"]);
  });

  test("and a proven gain has none", async () => {
    expect(nextStepsOf((await (await project()).optimize()).view)).toEqual([]);
  });

  test("and optimizing further asks the reflector anew, though the cache has its old replies", async () => {
    const user = await project({ answer: reflecting(() => fence(`Take care. ${PROMPT}`)), suite: { maxExamples: 0 } });
    const first = await user.optimize();
    user.endpoint.answer = sorter;
    const { view } = await user.optimize({ from: first.folder });
    expect([first.view.ended.verdict, view.ended.verdict]).toEqual(["unchanged", "better"]);
  });
});

test("a comparison takes other files and an evaluated text, and exports its best cell", async () => {
  const files = {
    ...few,
    "v2.md": knowing("green"),
    "old.py": `OTHER = "Hi"\nP = ${JSON.stringify(`${rule("blue")} ${knowing("green")}`)}\n`,
  };
  const user = await project({ files });
  const { run } = (await user.evaluate()).view.started;
  const { cells, run: compared } = (
    await burnish(user, `compare ${SUITE} --yes --json --prompt run:${run} --prompt old.py#P --prompt v2.md`)
  ).json();
  expect(cells.map(({ prompt, score }) => [prompt, Math.round(3 * score)])).toEqual([
    [`as in run ${run.slice(-4)}`, 1],
    ["old.py#P", 3],
    ["v2.md", 2],
  ]);
  const { text } = await exportPrompt(user.path(`.burnish/runs/${compared}`), "text", undefined, true);
  expect(text).toContain(rule("blue"));
});

test("robustness knows the kinds that cannot apply, and reports the prompt and the cases that broke", async () => {
  const answer = (request) =>
    /parcel-\d+\s*$/.test(request.text) && request.text.length < 40 ? sort(request) : "lost";
  const user = await project({ answer, files: few, suite: { robustness: { kinds: ["context"] } } });
  expect([...idleKindsOf(await loadSuite(user.path(SUITE))).keys()]).toEqual(
    expect.arrayContaining(["order", "labels"]),
  );
  expect(reportFor("report.md", (await user.vary()).view)).toMatch(/Sort the parcel\.[\s\S]*broke 2 cases[\s\S]*lost/);
});

test("data files are listed with the likely one first, and without feedback or an API's specification", async () => {
  const files = {
    "addresses.csv": "street\nMill Lane\n",
    "openapi.yaml": "openapi: 3.1.0\npaths: {}\n",
    "a.jsonl": jsonLines([{ version: 1, rating: "up", reply: "red", values: {} }]),
    "deep/down/tickets.csv": "ticket,team\nHelp,bug\n",
  };
  const folder = folderWith(files);
  const ranked = await rankDataFiles(Object.keys(files).map(folder.path), folder.path("app.py"), ["ticket"]);
  expect(ranked).toEqual([
    { file: folder.path("deep/down/tickets.csv"), about: "1 row: ticket, team" },
    { file: folder.path("addresses.csv"), about: "1 row: street" },
  ]);
});
