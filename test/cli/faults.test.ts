import { spawn } from "node:child_process";
import { existsSync, readdirSync, rmSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { startTimeOf } from "../../src/base/processes/start-time";
import { seeded } from "../../src/base/random";
import { requestDigest } from "../../src/providers/provider";
import { listRuns } from "../../src/runs/history";
import { lockRun, writerOf } from "../../src/runs/journal/lock";
import { readEvents } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { burnish, CLEAN_ENV } from "../support/cli";
import { folderWith, project, SUITE } from "../support/project";
import { stopAfter } from "../support/shell";
import { sorter } from "../support/sorting-task";

const OPTIMIZE = `optimize ${SUITE} --no-cache --json`;
const resultOf = ({ status, verdict, test, best, usage }) => ({ status, verdict, test, best, usage });
const runIn = async (user) => (await listRuns([user.path(".burnish")]))[0]?.folder;

/** Each costs a start of the command, so a run of every test takes fewer than a check of its own may. */
const KILLS = Number(process.env.BURNISH_KILLS ?? 30);

test(`${KILLS} kills at random moments all resume to the same winner, with no saved answer paid twice`, {
  timeout: 400_000,
}, async () => {
  const [concurrency, cap] = [4, 400];
  const user = await project({
    suite: { concurrency, budget: { calls: cap, usd: 5 } },
    model: { price: { input: 1, output: 4 } },
  });
  const clean = (await burnish(user, OPTIMIZE)).json();
  const random = seeded(1, "kills");

  for (let kills = 0; kills < KILLS; ) {
    rmSync(user.path(".burnish"), { recursive: true });
    user.endpoint.answered = 0;
    let [saved, ended, interruptions] = [new Set(), undefined, 0];
    while (!ended) {
      const running = burnish(user, (await runIn(user)) ? "resume last --json" : OPTIMIZE);
      const kill = (ms) => setTimeout(() => running.child.kill("SIGKILL"), ms);
      // One kill in five comes while the process starts or replays its journal.
      let left = random() < 0.2 ? kill(random() * 600) && Infinity : Math.ceil(random() * 30);
      const delay = random() * 8;
      const asked = [];
      user.endpoint.answer = (request) => {
        if (request.role === "task") asked.push(requestDigest("task", request));
        if (--left === 0) kill(delay);
        return sleep(2).then(() => sorter(request));
      };
      const outcome = await running;
      expect(asked.filter((request) => saved.has(request))).toEqual([]);
      if (outcome.code !== null) ended = outcome;
      else interruptions++;
      const folder = await runIn(user);
      saved = new Set(
        folder &&
          (await readEvents(journalIn(folder))).flatMap(({ type, request }) => (type === "call" ? request : [])),
      );
    }
    kills += interruptions;
    expect(ended.code, ended.stderr).toBe(0);
    expect(resultOf(ended.json())).toEqual(resultOf(clean));
    expect(user.endpoint.answered - clean.usage.calls).toBeLessThanOrEqual(interruptions * concurrency);
    expect(user.endpoint.answered).toBeLessThanOrEqual(cap);
  }
});

test("calls that were in flight at a kill count against a dollar cap", async () => {
  const user = await project({
    model: { price: { input: 0, output: 1000 }, maxTokens: 10 },
    suite: { concurrency: 4, budget: { usd: 0.205 } },
  });
  const running = burnish(user, `eval ${SUITE}`);
  const costly = { text: "red", usage: { prompt_tokens: 1, completion_tokens: 10 } };
  user.endpoint.answer = () => {
    if (user.endpoint.requests.length === 12) running.child.kill("SIGKILL");
    return user.endpoint.requests.length > 8 ? new Promise(() => {}) : costly;
  };
  await running;
  user.endpoint.answer = () => costly;
  const resumed = (await burnish(user, "resume last --json")).json();
  expect([user.endpoint.requests.length, resumed.usage.calls]).toEqual([20, 16]);
  expect(resumed.unconfirmedUsd).toBeCloseTo(0.04);
});

// Windows has no limit on the size of a process's files.
test.skipIf(process.platform === "win32")(
  "a disk that takes no more stops the run cleanly, and it resumes to the same winner",
  async () => {
    const user = await project({ suite: { concurrency: 4 } });
    const clean = (await burnish(user, OPTIMIZE)).json();
    user.endpoint.answered = 0;

    const limited = spawn(
      "sh",
      ["-c", `ulimit -f 60; exec "$0" "$1" ${OPTIMIZE}`, process.execPath, path.resolve("dist/cli.js")],
      { cwd: user.root, env: CLEAN_ENV },
    );
    const printed = limited.stdout.toArray();
    const code = await new Promise((resolve) => limited.on("close", resolve));
    expect(code).toBe(3);
    expect(JSON.parse((await printed).join(""))).toMatchObject({
      status: "stopped",
      cause: expect.stringContaining("the disk is full"),
    });

    expect(resultOf((await burnish(user, "resume last --json")).json())).toEqual(resultOf(clean));
    expect(user.endpoint.answered - clean.usage.calls).toBeLessThanOrEqual(4);
  },
);

test("of several processes that find a killed run at once, one resumes it", async () => {
  const user = await project();
  const { folder } = await user.optimize(stopAfter(5));
  user.write(path.relative(user.root, path.join(folder, "lock")), `${(await deadProcess()).pid}`);
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  user.endpoint.answer = (request) => held.then(() => sorter(request));
  let refused = 0;
  const resumes = Array.from({ length: 4 }, () =>
    burnish(user, "resume last").finally(() => ++refused === 3 && release()),
  );
  expect((await Promise.all(resumes)).map(({ code }) => code).sort()).toEqual([0, 2, 2, 2]);
  expect(readdirSync(folder).sort()).toEqual(["journal.jsonl", "lock"]);
});

async function deadProcess() {
  const child = spawn(process.execPath, ["-e", ""]);
  await new Promise((resolve) => child.on("close", resolve));
  return child;
}

test.each([
  ["a process on another machine", "77 elsewhere 1", 0, 77],
  ["another machine that has gone silent", "77 elsewhere 1", 120, undefined],
  ["a process that was killed before it wrote its id", "", 5, undefined],
  ...(existsSync("/proc")
    ? [["an earlier process with a live one's id", `${process.pid} ${hostname()} 1`, 0, undefined]]
    : []),
])("the lock of %s", (_, lock, age, writer) => {
  const folder = folderWith({ lock });
  utimesSync(folder.path("lock"), Date.now() / 1000 - age, Date.now() / 1000 - age);
  expect(writerOf(folder.root)).toBe(writer);
});

test("where a lock has no start time, a process that began after it fell silent does not hold it", () => {
  const newer = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  onTestFinished(() => newer.kill());
  const writerAfter = (touchedAgo) => {
    const folder = folderWith({ lock: `${newer.pid} ${hostname()} ` });
    utimesSync(folder.path("lock"), Date.now() / 1000 - touchedAgo, Date.now() / 1000 - touchedAgo);
    return writerOf(folder.root);
  };
  expect([writerAfter(0), writerAfter(70)]).toEqual([newer.pid, undefined]);
});

test("the system tells when a process started", () => {
  expect(startTimeOf(process.pid) / 1000).toBeCloseTo(Date.now() / 1000 - process.uptime(), -2);
});

test("a run can be locked right after a process was killed between making its lock and writing it", () => {
  const folder = folderWith({ lock: "" });
  const unlock = lockRun(folder.root);
  expect(writerOf(folder.root)).toBe(process.pid);
  unlock();
});
