import { cpSync, existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { test as anywhere, expect, onTestFinished, vi } from "vitest";
import { startRedis } from "../../../scripts/redis";
import { burnish } from "../../support/cli";
import { overlapping } from "../../support/endpoint";
import { courseOf, folderWith, project, SUITE } from "../../support/project";
import { stopAfter } from "../../support/shell";
import { jsonLines, parcels, sorter } from "../../support/sorting-task";

// Redis has no build for Windows.
const test = anywhere.skipIf(process.platform === "win32");
const env = { PATH: process.env.PATH };
const SOON = { timeout: 60_000 };
/** The user's own check. It leaves a mark in the checkout that it runs in. */
const CHECK = `import { appendFileSync } from "node:fs";
export default (output, { expected }) => {
  appendFileSync(new URL("graded", import.meta.url), ".");
  return { score: Number(output === expected), feedback: \`Expected "\${expected}".\` };
};`;
const OWN_CODE = {
  files: { "check.mjs": CHECK },
  suite: { checks: [{ type: "javascript", value: "file://check.mjs" }] },
};

/** A project whose suite names a real Redis. Each worker has a checkout and a key of its own. */
async function queued({ password, ...given } = {}) {
  const redis = await startRedis(password);
  onTestFinished(redis.kill);
  const user = await project(given);
  user.configure({ queue: redis.url });
  let hired = 0;
  async function worker({ files = {}, variables = {} } = {}) {
    const checkout = folderWith({});
    cpSync(user.root, checkout.root, { recursive: true, filter: (file) => !/\.burnish$|graded$/.test(file) });
    for (const [name, text] of Object.entries(files)) checkout.write(name, text);
    const key = `key-of-worker-${++hired}`;
    const running = burnish(checkout, "worker --concurrency 2", { WORKER_KEY: key, ...variables });
    onTestFinished(() => running.child.kill("SIGKILL"));
    await new Promise((resolve, reject) => {
      running.child.stderr.on("data", (text) => text.includes("Serving") && resolve());
      running.then(({ stderr }) => reject(new Error(stderr)));
    });
    return { ...checkout, running, key };
  }
  return { redis, user, worker, workers: (count) => Promise.all(Array.from({ length: count }, () => worker())) };
}

const pairsIn = (events) =>
  events.flatMap((event) => (event.type === "result" ? `${event.candidate}:${event.case}` : []));

test.each([
  ["calls", {}],
  ["cases that run the user's code", OWN_CODE],
])(
  "%s go to three workers; one is killed and Redis restarts, and the run equals a local one",
  { timeout: 180_000 },
  async (_, given) => {
    const { redis, user, workers } = await queued({ ...given, model: { apiKeyEnv: "WORKER_KEY" } });
    const [doomed, ...others] = await workers(3);
    let restarted;
    let killedAt;
    user.endpoint.answer = async (request) => {
      const asked = user.endpoint.requests.length;
      // It dies with this call in hand.
      if (asked > 25 && !killedAt && request.headers.authorization.endsWith(doomed.key))
        killedAt = doomed.running.child.kill("SIGKILL") && asked;
      if (killedAt && asked > killedAt + 25)
        restarted ??= redis
          .kill()
          .then(() => sleep(2500))
          .then(redis.start);
      return sleep(5).then(() => sorter(request));
    };
    const run = await user.optimize({ env, cache: false });
    await restarted;
    const [events, requests] = [user.events.splice(0), user.endpoint.requests.splice(0)];
    expect(run.view.ended).toMatchObject({ status: "finished", verdict: "better" });
    expect(events).toContainEqual(expect.objectContaining({ type: "pause", model: "Redis", message: null }));
    expect(new Set(requests.map(({ headers }) => headers.authorization))).toEqual(
      new Set([doomed, ...others].map(({ key }) => `Bearer ${key}`)),
    );
    // Only the calls that the killed worker had in hand are made again.
    expect(requests.length - run.view.usage.calls).toBeGreaterThan(0);
    expect(requests.length - run.view.usage.calls).toBeLessThanOrEqual(2);
    expect([user, ...others].map((each) => existsSync(each.path("graded")))).toEqual([
      false,
      ...others.map(() => given === OWN_CODE),
    ]);

    user.configure();
    user.endpoint.answer = sorter;
    const local = await user.optimize({ env: { ...env, WORKER_KEY: "own" }, cache: false });
    expect(courseOf(run)).toEqual(courseOf(local));
    expect(pairsIn(events).sort()).toEqual(pairsIn(user.events).sort());
    expect(run.view.usage.calls).toBe(local.view.usage.calls);
  },
);

test("the cap, the concurrency and a rate limit hold across workers", async () => {
  const inThrees = overlapping(3, sorter);
  const { redis, user, workers } = await queued({
    ...OWN_CODE,
    // Under a dollar cap the first call goes out alone, to show what a call costs.
    answer: (request) => (user.endpoint.answered === 0 ? sorter(request) : inThrees(request)),
  });
  await workers(3);
  const price = { input: 1000, output: 1000 };
  const model = { name: "mock", baseUrl: user.endpoint.url, price, maxTokens: 5 };
  user.configure({ queue: redis.url, concurrency: 3, model, budget: { usd: 0.5 } });
  const { view } = await user.evaluate({ env, cache: false });
  expect(view.ended.cause.by).toBe("budget");
  expect(view.usage.usd).toBeGreaterThan(0.3);
  expect(view.usage.usd).toBeLessThanOrEqual(0.5);
  expect(user.endpoint.requests).toHaveLength(view.usage.calls);
  expect(user.endpoint.mostAtOnce).toBe(3);

  user.endpoint.requests.length = 0;
  user.configure({ queue: redis.url, model: { ...model, requestsPerMinute: 5 } });
  const stop = new AbortController();
  const limited = user.evaluate({ env, cache: false, signal: stop.signal });
  await vi.waitFor(() => expect(user.endpoint.requests.length).toBeGreaterThan(0), SOON);
  // With no limit, dozens of calls would go out in this time.
  await sleep(3000);
  stop.abort();
  await limited;
  expect(user.endpoint.requests.length).toBeLessThanOrEqual(5);
});

test("a run waits for its first worker and says so, and a stopped one resumes", async () => {
  const { user, worker } = await queued();
  const running = user.evaluate({ env, ...stopAfter(30) });
  await vi.waitFor(() => expect(user.events.at(-1).message).toContain('Run "burnish worker"'), SOON);
  const hired = await worker();
  const stopped = await running;
  expect(stopped.view.ended.status).toBe("stopped");
  const { view } = await user.resume(stopped, { env });
  expect(view.ended).toMatchObject({ status: "finished", score: 1 / 3 });
  hired.running.child.kill("SIGINT");
  expect((await hired.running).code).toBe(0);
});

test("a worker whose checkout differs stops the run, which resumes once that is mended", async () => {
  const { user, worker } = await queued(OWN_CODE);
  const stale = await worker({ files: { "cases.jsonl": jsonLines(parcels(90, 1)) } });
  const run = await user.evaluate({ env });
  expect(run.view.ended.cause.message).toMatch(/cases, checks or program differ from the run's\. Bring its checkout/);
  expect(existsSync(stale.path("graded"))).toBe(false);
  stale.write("cases.jsonl", user.read("cases.jsonl"));
  expect((await user.resume(run, { env })).view.ended).toMatchObject({ status: "finished", score: 1 / 3 });
});

test("a worker sends the model's settings, and refuses a run whose settings differ from its own", async () => {
  const { user, worker } = await queued({ model: { temperature: null, stop: "END", headers: { "X-Team": "a" } } });
  const stale = await worker({ files: { [SUITE]: user.read(SUITE).replace("END", "STOP") } });
  const run = await user.evaluate({ env });
  expect(run.view.ended.cause.message).toContain("other settings or headers than the worker's");
  stale.write(SUITE, user.read(SUITE));
  expect((await user.resume(run, { env })).view.ended.status).toBe("finished");
  expect(user.endpoint.requests[0]).toMatchObject({ stop: "END", headers: { "x-team": "a" } });
  expect(user.endpoint.requests[0]).not.toHaveProperty("temperature");
});

test("a password comes from BURNISH_QUEUE and is stored nowhere, and a queue that cannot be used is named", async () => {
  const { redis, user, worker } = await queued({ password: "planted-password" });
  const refused = await burnish(user, `eval ${SUITE}`);
  expect(refused.stderr).toContain(`Cannot use the queue at ${redis.url}`);
  expect(refused.stderr).toContain("BURNISH_QUEUE can give");
  const variables = { BURNISH_QUEUE: redis.url.replace("//", "//:planted-password@") };
  await worker({ variables });
  const run = await burnish(user, `eval ${SUITE} --json`, variables);
  expect(run.json().score).toBe(1 / 3);
  expect(JSON.stringify([run, user.all()])).not.toContain("planted-password");
});

test("a folder with no queue gives a worker nothing to serve", async () => {
  expect(await burnish(await project(), "worker")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("No suite in this folder has a queue. Add one"),
  });
});
