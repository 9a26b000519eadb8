import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { seeded } from "../../src/base/random";
import { outcomeOf } from "../../src/reports/status";
import { errorsOf } from "../../src/runs/view";
import { failure } from "../support/endpoint";
import { courseOf, project } from "../support/project";
import { few, jsonLines, parcels, parcelsIn, perfect, sorter } from "../support/sorting-task";

const FAULTS = [
  failure(429, { code: "rate_limit_exceeded" }, { "retry-after-ms": "5" }),
  failure(500, { message: "Oops" }),
  (response) => response.destroy(),
  () => undefined,
  (response) =>
    response.writeHead(200, { "content-length": "500" }).write('{"choices": [{"mess', () => response.destroy()),
];

test.concurrent.for([1, 2, 3])(
  "with a 429, a 500, a reset, a hang or a torn body on 30% of calls, a run takes a clean run's course (seed %i)",
  { timeout: 240_000 },
  async (seed, { expect, onTestFinished }) => {
    const options = { suite: { seed }, model: { timeoutSeconds: 0.5 }, atEnd: onTestFinished };
    const clean = await (await project(options)).optimize();

    const tries = new Map();
    let faults = 0;
    const answer = (request) => {
      tries.set(request.text, (tries.get(request.text) ?? 0) + 1);
      const random = seeded(seed, request.text, tries.get(request.text));
      if (random() >= 0.3) return sorter(request);
      faults++;
      return FAULTS[Math.floor(random() * FAULTS.length)];
    };
    const user = await project({ ...options, answer });
    const faulty = await user.optimize();

    expect(faults / user.endpoint.requests.length).toBeGreaterThan(0.22);
    expect(errorsOf(faulty.view)).toEqual([]);
    expect(courseOf(faulty)).toEqual(courseOf(clean));
    expect(clean.view.ended.verdict).toBe("better");
  },
);

test("reflection and judging count against the budget, each under its role", async () => {
  const answer = (request) =>
    request.role === "judge" ? '{"reason": "Fine", "pass": true, "score": 1}' : sorter(request);
  const user = await project({
    answer,
    suite: { checks: ["equals", { type: "llm-rubric", value: "Brief" }], budget: { calls: 300 } },
  });
  const { view } = await user.optimize();
  const sent = (role) => user.endpoint.requests.filter((request) => request.role === role).length;
  expect(view.roles.map(({ role }) => role).sort()).toEqual(["judge", "reflector", "task"]);
  for (const { role, calls } of view.roles) expect(calls).toBe(sent(role));
  expect(view.usage.calls).toBe(user.endpoint.requests.length);
  expect(view.usage.calls).toBeLessThanOrEqual(300);
});

test("three repeats with the cache on are three samples, and a second run gets the same three", async () => {
  const replies = ["red", "green", "blue"];
  const user = await project({
    answer: () => replies.pop(),
    files: { "cases.jsonl": jsonLines(parcels(1)) },
    suite: { repeats: 3 },
  });
  expect((await user.evaluate()).view.ended).toMatchObject({ score: 1 / 3, usage: { calls: 3 } });
  expect((await user.evaluate()).view.ended).toMatchObject({ score: 1 / 3, usage: { calls: 0, cached: 3 } });
});

test("the first rows of training and validation are not taken for one case", async () => {
  const user = await project({ suite: { data: { train: parcels(30), validation: parcels(30, 31) } } });
  const { view } = await user.optimize();
  const outputs = [...view.candidates.get(view.searched.winner).results.values()];
  expect(outputs.map(({ output }) => output)).toEqual(outputs.map((result) => view.cases.get(result.case).expected));
});

const price = { input: 0, output: 1000 };
const costly = (text) => ({ text, usage: { prompt_tokens: 1, completion_tokens: 10 } });

test.each([1, 64])(
  "replies that are billed and then lost do not take a run past its dollars, %i at once",
  async (concurrency) => {
    let billed = 0;
    const answer = async (request) => {
      const lost = ++billed % 3 === 0;
      await sleep(2);
      return lost ? (response) => response.destroy() : costly(perfect(request));
    };
    const user = await project({
      answer,
      model: { price, maxTokens: 10 },
      suite: { concurrency, budget: { usd: 0.205 } },
    });
    const { view } = await user.evaluate();
    expect([view.ended.cause.by, billed]).toEqual(["budget", 20]);
    expect(view.usage.usd + view.unconfirmedUsd).toBeCloseTo(0.2);
  },
);

test("a provider that charges more than the price is allowed for from then on", async () => {
  const answer = (request) => ({ text: perfect(request), usage: { cost: 0.03 } });
  const user = await project({
    answer,
    files: few,
    model: { price, maxTokens: 10 },
    suite: { budget: { usd: 0.11 } },
  });
  expect((await user.evaluate()).view.usage).toMatchObject({ calls: 3, usd: 0.09 });
});

test.each([
  ["a refusal counts against it", failure(400, "Too odd"), { cases: 30, before: 10 / 30, after: 29 / 30 }],
  [
    "an outage counts for neither",
    failure(500, "Down", { "retry-after-ms": "1" }),
    { cases: 29, before: 10 / 29, after: 1 },
  ],
])("where only the winner errs on a held-out case, %s", async (_, reply, tested) => {
  const answer = (request) =>
    parcelsIn(request.text).at(-1) === 61 && request.text.includes("Mind") ? reply : sorter(request);
  const data = { train: parcels(30), validation: parcels(30, 30), test: parcels(30, 60) };
  const { view } = await (await project({ answer, suite: { data, maxExamples: 0 } })).optimize();
  expect(view.ended).toMatchObject({ test: tested, errors: { before: 0, after: 1 } });
  expect(outcomeOf(view).detail).toContain(tested.cases === 30 ? "scores 0" : "1 case with errors is left out");
});
