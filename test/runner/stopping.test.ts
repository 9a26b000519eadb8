import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { timeSlices } from "../../src/engine/execution/time-slices";
import { startRun } from "../../src/runner/start";
import { journalIn } from "../../src/runs/store";
import { describeUnconfirmed } from "../../src/runs/view/wording";
import { isGone } from "../support/processes";
import { bestResultsOf, project, SUITE } from "../support/project";
import { stopAfter } from "../support/shell";
import { parcels, sorter } from "../support/sorting-task";

const env = { PATH: process.env.PATH };
const ENDLESS = ".*customer.*wrote.*replied.*refund";
const OUTPUT = JSON.stringify("customer wrote replied ".repeat(200));

test("a pattern that backtracks without end is an error on its case", async () => {
  const checks = [{ type: "is-json", value: { type: "string", pattern: ENDLESS } }];
  const user = await project({ answer: () => OUTPUT, suite: { data: parcels(1), checks } });
  expect(bestResultsOf(await user.evaluate())).toMatchObject([
    { score: null, error: expect.stringMatching(/took too long/) },
  ]);
});

test("the cap in minutes ends a run of such patterns", async () => {
  const suite = { data: parcels(9), checks: [{ type: "regex", value: ENDLESS }], budget: { minutes: 0.02 } };
  const run = await (await project({ answer: () => OUTPUT, suite })).evaluate();
  expect(run.view.ended).toMatchObject({ status: "stopped", cause: { by: "budget" } });
  expect(bestResultsOf(run).length).toBeLessThan(2);
});

test("Stop is heard between pieces of work that block the thread", async () => {
  const stop = new AbortController();
  const inTurn = timeSlices(() => stop.signal.throwIfAborted());
  const block = vi.fn(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150));
  setTimeout(() => stop.abort());
  const ends = await Promise.allSettled([inTurn(block), inTurn(block), inTurn(block)]);
  expect(ends.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected"]);
  expect(block).toHaveBeenCalledOnce();
});

const HANGS = 'require("node:fs").writeFileSync(process.env.PID, String(process.pid)); setInterval(() => {}, 1000);';
const own = { command: "node own.cjs" };
const endless = { timeoutSeconds: 3600 };

test.each([
  ["a check's command", { checks: [{ type: "command", value: own.command, ...endless }] }],
  ["a check's code", { checks: [{ type: "javascript", value: `${HANGS}\nawait new Promise(() => {});`, ...endless }] }],
  ["a program", { program: { ...own, ...endless } }],
])("the cap in minutes ends %s", async (_, suite) => {
  const user = await project({
    files: { "own.cjs": HANGS },
    suite: { data: parcels(1), budget: { minutes: 0.015 }, ...suite },
  });
  const { view } = await user.evaluate({ env: { ...env, PID: user.path("pid") } });
  expect(view.ended).toMatchObject({ status: "stopped", cause: { by: "budget" } });
  // On a busy machine the cap may come before the process has started.
  if (existsSync(user.path("pid"))) await expect.poll(() => isGone(user.read("pid"))).toBe(true);
});

const leaves = (
  stdio,
) => `const child = require("node:child_process").spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"], { stdio: "${stdio}" });
  child.unref();
  require("node:fs").appendFileSync(process.env.PID, child.pid + "\\n");
  console.log('{"score": 1}');`;

test.skipIf(process.platform === "win32").each([
  ["an evaluator", "ignore", { evaluator: own }],
  ["an evaluator", "inherit", { evaluator: own }],
  ["a check's command", "ignore", { checks: [{ type: "command", value: own.command }] }],
  ["a program", "inherit", { program: own, checks: [{ type: "is-json" }] }],
])("what %s leaves in the background is ended, with stdio on %s", async (_, stdio, suite) => {
  const user = await project({ files: { "own.cjs": leaves(stdio) }, suite: { data: parcels(1), ...suite } });
  const { view } = await user.evaluate({ env: { ...env, PID: user.path("pid") } });
  expect(view.ended.score).toBe(1);
  await expect.poll(() => user.read("pid").trim().split("\n").every(isGone)).toBe(true);
});

test("calls that were in flight at a kill count against the cap, and are reported", async () => {
  // A kill leaves the journal as it is when the eighth request arrives. No reply comes before that.
  const stop = new AbortController();
  let journal = "";
  let folder = "";
  const answer = (request) => {
    if (stop.signal.aborted) return sorter(request);
    if (user.endpoint.requests.length === 8) {
      journal = readFileSync(journalIn(folder), "utf8");
      stop.abort();
    }
    return new Promise(() => {});
  };
  const user = await project({ answer, suite: { budget: { calls: 20 }, concurrency: 8 } });
  const shell = user.shell({ signal: stop.signal });
  shell.interaction.onEvent = (_, at) => {
    folder = at;
  };
  const killed = await startRun("eval", user.path(SUITE), { cache: false }, shell);
  writeFileSync(journalIn(folder), journal);

  const { view } = await user.resume(killed);
  expect([user.endpoint.requests.length, view.usage.calls, view.ended.cause.by]).toEqual([20, 12, "budget"]);
  expect(describeUnconfirmed(view)).toContain("8 calls more");
});

test("under a preset, a stopped evaluation still has room to finish", async () => {
  const user = await project({ suite: { budget: "light" } });
  const { view } = await user.resume(await user.evaluate(stopAfter(20)));
  expect(view.ended.status).toBe("finished");
});
