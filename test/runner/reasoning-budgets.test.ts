import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { seeded } from "../../src/base/random";
import { errorsOf } from "../../src/runs/view";
import { burnish } from "../support/cli";
import { failure } from "../support/endpoint";
import { courseOf, endpointThat, folderWith, project, SUITE } from "../support/project";
import { PRICE, reasoner } from "../support/reasoning";
import { stopAfter } from "../support/shell";
import { few, jsonLines, parcels, parcelsIn, perfect, reflecting, sort, sorter } from "../support/sorting-task";

const capped = (usd, answer, { cases = 300, suite, model, files } = {}) =>
  project({
    answer,
    model: { price: PRICE, ...model },
    suite: { budget: { usd }, ...suite },
    files: { "cases.jsonl": jsonLines(parcels(cases)), ...files },
  });
const plansOf = ({ events }) => events.filter(({ type }) => type === "planned");

describe("a search under a cap in dollars", () => {
  test.each([60, 1500])("is sized from its first cases, and proves a gain on %i cases", async (cases) => {
    const model = reasoner(1000);
    const user = await capped(1.5, model, { cases });
    const { view } = await user.optimize();
    expect(view.ended).toMatchObject({ status: "finished", verdict: "better" });
    expect(model.billed).toBeLessThanOrEqual(1.5);

    const [{ reason, plan }] = plansOf(user);
    expect(reason).toMatch(/^A case costs about \$0\.0\d+: mock reasons for about [\d,]+ tokens a call\.$/);
    expect(plan.cases.validation).toBeLessThan(view.started.plan.cases.validation);
    expect(Math.abs(plan.estimate.usd / model.billed - 1)).toBeLessThan(0.25);
    expect(view.ended.test.cases).toBeGreaterThanOrEqual(plan.cases.test);
  });

  test("that is too small stops within 5%, and the cap that it names does, resumed or anew", async () => {
    const model = reasoner(1000);
    const user = await capped(0.4, model);
    const stopped = await user.optimize({ cache: false });
    const { neededCap, cause, verdict } = stopped.view.ended;
    expect([cause.by, verdict]).toEqual(["budget", undefined]);
    expect(cause.message).toMatch(/too small for one round.*reasons for about.*would do is about \$\d/);
    expect(model.billed).toBeLessThanOrEqual(0.05 * 0.4);

    user.configure({ budget: neededCap });
    expect((await user.resume(stopped)).view.ended.verdict).toBe("better");
    expect(new Set(user.endpoint.requests.map(({ text }) => text)).size).toBe(user.endpoint.requests.length);
    expect(model.billed).toBeLessThanOrEqual(neededCap.usd);
    expect((await user.optimize({ cache: false })).view.ended.verdict).toBe("better");
  });

  test("is not refused for a guess that the first cases prove too high", async () => {
    // With no expected answer, a reply is guessed at 200 tokens. These take two.
    const cases = parcels(90).map(({ parcel }) => ({ parcel }));
    const suite = { checks: [{ type: "equals", value: "green" }] };
    const answer = reflecting(
      () => "```\nSay green. {{parcel}}\n```",
      ({ text }) => (text.includes("Say green") ? "green" : "red"),
    );
    const user = await capped(0.05, answer, { suite, files: { "cases.jsonl": jsonLines(cases) } });
    expect((await user.optimize()).view.ended.verdict).toBe("better");
  });

  test("takes a sample of the user's own test cases if it cannot pay for all, and says so", async () => {
    const data = { train: parcels(30), validation: parcels(30, 100), test: parcels(300, 1000) };
    const { view } = await (await capped(1.5, reasoner(1000), { suite: { data } })).optimize();
    expect(view.ended.verdict).toBe("better");
    expect(view.ended.test.cases).toBeLessThan(300);
    expect(view.notices).toContainEqual(expect.stringContaining("no room for all 300 test cases"));

    const roomy = await (await capped(1.5, reasoner(50), { suite: { data } })).optimize();
    expect(roomy.view.ended.test.cases).toBe(300);
  });

  test("is planned again when candidates reason for longer", async () => {
    const model = reasoner(({ text }) => (text.includes("Mind") ? 1200 : 300));
    const user = await capped(2, model);
    const { view } = await user.optimize();
    const [first, second] = plansOf(user);
    expect(second).toMatchObject({ stage: "round 2", reason: expect.stringContaining("Costs have changed") });
    expect(second.plan.cases.test).toBeLessThan(first.plan.cases.test);
    expect(view.ended.verdict).toBe("better");
    expect(model.billed).toBeLessThanOrEqual(2);
  });

  test("gives its verdict on fewer cases when the test costs far more than the search", async () => {
    const data = { train: parcels(30), validation: parcels(30, 100), test: parcels(60, 1000) };
    const model = reasoner(({ text }) => (parcelsIn(text).at(-1) >= 1000 ? 1200 : 300));
    const { view } = await (await capped(1, model, { suite: { data } })).optimize();
    expect(view.ended.verdict).toBe("better");
    expect(view.notices).toContainEqual(expect.stringContaining(`ran out after ${view.ended.test.cases} of`));
    expect(model.billed).toBeLessThanOrEqual(1);
  });

  test("is not refused for a first case that fills the provider's cache", async () => {
    const seen = new Set();
    const answer = (request) => {
      const prefix = request.text.replace(/parcel-\d+/, "");
      const cached_tokens = seen.has(prefix) ? 4990 : 0;
      seen.add(prefix);
      const usage = { prompt_tokens: 5000, completion_tokens: 2, prompt_tokens_details: { cached_tokens } };
      return { text: sorter(request), usage };
    };
    const files = { "sort.md": `${"Be kind. ".repeat(2200)}\nParcel: {{parcel}}\n` };
    const suite = { reflector: { price: { input: 0.1, output: 0.1 } } };
    const user = await capped(0.15, answer, { suite, files, model: { price: { ...PRICE, cachedInput: 0.1 } } });
    expect((await user.optimize()).view.ended.verdict).toBe("better");
  });

  test("takes one course at any concurrency, from the cache, and when stopped at any point", async () => {
    const runWith = async (concurrency, changes) => {
      const [model, delay] = [reasoner(1000), seeded(concurrency)];
      const user = await capped(1.5, (request) => sleep(delay() * 3, model(request)), { suite: { concurrency } });
      return { user, run: await user.optimize(changes) };
    };
    const { user, run } = await runWith(64);
    expect(courseOf(await user.optimize())).toEqual(courseOf(run));
    const { calls } = run.view.usage;
    for (const at of [1, 5, 30, calls - 10]) {
      const { user, run: stopped } = await runWith(1, { cache: false, ...stopAfter(at) });
      if (at > 10) user.configure({ budget: { usd: 3 } });
      const resumed = await user.resume(stopped);
      expect(courseOf(resumed)).toEqual(courseOf(run));
      expect(user.endpoint.answered).toBe(calls);
      expect(resumed.view.planned.plan.cases).toEqual(run.view.planned.plan.cases);
    }
  });
});

describe("a search that never began is not unchanged", () => {
  test("when the reflector takes the dollars", async () => {
    const model = reasoner(({ role }) => (role === "reflector" ? 20_000 : 200));
    const user = await capped(0.25, model);
    const stopped = await user.optimize();
    expect(stopped.view.ended).toMatchObject({ status: "stopped", cause: { by: "budget" } });
    expect(model.billed).toBeLessThanOrEqual(0.25);
    user.configure({ budget: stopped.view.ended.neededCap });
    expect((await user.resume(stopped)).view.ended.verdict).toBe("better");
  });

  test("when the reflector takes the minutes", async () => {
    const answer = reflecting(() => new Promise(() => {}), sort);
    const user = await project({ answer, suite: { budget: { minutes: 0.05 }, maxExamples: 0 } });
    const stopped = await user.optimize();
    expect(stopped.view.ended).toMatchObject({ status: "stopped", cause: { by: "budget" } });
    user.endpoint.answer = sorter;
    user.configure({ budget: stopped.view.ended.neededCap });
    expect((await user.resume(stopped)).view.ended.verdict).toBe("better");
  });
});

describe("the limit that holds a cap", () => {
  const longAt = (number, tokens) => reasoner(({ text }) => (parcelsIn(text)[0] === number ? tokens : 50), perfect);
  const limitsFor = ({ endpoint }, number) =>
    endpoint.requests.filter(({ text }) => parcelsIn(text)[0] === number).map(({ max_tokens }) => max_tokens);

  test.each([1, 64])("changes no answer, and what it cut off is counted, %i at once", async (concurrency) => {
    const model = longAt(3, 3000);
    const user = await capped(0.1, model, { files: few, suite: { concurrency } });
    const { view } = await user.evaluate();
    expect([view.ended.score, errorsOf(view)]).toEqual([1, []]);
    expect(limitsFor(user, 3)).toEqual([1000, 4000]);
    expect(view.usage.usd).toBeCloseTo(model.billed, 9);
  });

  test("stops the run if no higher one fits, and a resumed run does not try the low one again", async () => {
    const model = longAt(3, 20_000);
    const user = await capped(0.1, model, { files: few, suite: { concurrency: 1 } });
    const stopped = await user.evaluate();
    expect([stopped.view.ended.cause.by, errorsOf(stopped.view)]).toEqual(["budget", []]);
    expect(model.billed).toBeLessThanOrEqual(0.1);
    const tried = limitsFor(user, 3);
    user.configure({ budget: { usd: 1 } });
    expect((await user.resume(stopped)).view.ended.score).toBe(1);
    expect(limitsFor(user, 3)[tried.length]).toBeGreaterThan(Math.max(...tried));
  });

  test("goes no higher than the model accepts", async () => {
    const model = longAt(3, 20_000);
    const answer = (request) => (request.max_tokens > 8192 ? failure(400, "At most 8192 tokens") : model(request));
    const { view } = await (await capped(5, answer, { files: few })).evaluate();
    expect(errorsOf(view)).toMatchObject([{ case: 3, error: expect.stringContaining("ran out of tokens") }]);
  });

  test("leaves a Claude model its whole budget for thinking", async () => {
    const model = { name: "claude-sonnet-4-5", api: "messages", reasoningEffort: "medium" };
    const sentUnder = async (usd) =>
      (await burnish(await capped(usd, sorter, { model }), `preview ${SUITE} --json`)).json().request;
    const [tight, roomy] = await Promise.all([sentUnder(0.15), sentUnder(100)]);
    expect([tight.thinking.budget_tokens, roomy.thinking.budget_tokens]).toEqual([8192, 8192]);
  });

  test("is still sent when the suite has gone back to a preset", async () => {
    const user = await capped(0.1, reasoner(1000, perfect));
    const stopped = await user.evaluate(stopAfter(1));
    user.configure({ budget: "light" });
    expect((await user.resume(stopped)).view.usage.usd).toBeLessThanOrEqual(0.1);
    expect(user.endpoint.requests.filter(({ max_tokens }) => !max_tokens)).toEqual([]);
  });
});

test("a limit of the user's that reasoning uses up is never raised, and stops the run early with the fix", async () => {
  const user = await project({ answer: reasoner(500), model: { maxTokens: 16 }, suite: { concurrency: 1 } });
  const { view } = await user.evaluate();
  expect(view.ended.status).toBe("failed");
  expect(view.ended.cause.message).toMatch(/whole limit of 16 tokens on reasoning.*Raise "maxTokens".*new run/);
  expect(user.endpoint.requests.map(({ max_tokens }) => max_tokens)).toEqual([16, 16, 16, 16, 16]);
});

test("an evaluation says early that its cap is too small, and finishes under the one that it names", async () => {
  const model = reasoner(1000, perfect);
  const user = await capped(0.3, model, { cases: 60 });
  const stopped = await user.evaluate();
  expect(plansOf(user)[0]).toMatchObject({
    stage: "10 calls",
    reason: expect.stringContaining("will stop at its cap"),
  });
  user.configure({ budget: stopped.view.ended.neededCap });
  expect((await user.resume(stopped)).view.ended.score).toBe(1);
  expect(Math.abs(plansOf(user)[0].plan.estimate.usd / model.billed - 1)).toBeLessThan(0.25);
});

test("the command line gives the reason, the cap to resume with and the revised estimate", async () => {
  const user = await capped(0.4, reasoner(1000));
  const refused = await burnish(user, `optimize ${SUITE} --json`);
  const { run, neededCap, cause } = refused.json();
  expect([refused.code, cause]).toEqual([3, expect.stringContaining(`about $${neededCap.usd.toFixed(2)}.`)]);
  expect(refused.stderr).toContain(`burnish resume ${run} --budget usd=${neededCap.usd}`);

  const resumed = await burnish(user, `resume last --budget usd=${neededCap.usd} --json`);
  expect(resumed.stderr).toMatch(
    /A case costs about .* reasons for .*held-out test cases\. In all, about \d+ calls, \$/,
  );
  expect(resumed.json()).toMatchObject({ verdict: "better", estimate: { reason: expect.any(String) } });
  expect(Math.abs(resumed.json().estimate.usd / resumed.json().usage.usd - 1)).toBeLessThan(0.25);
});

test("the bundled example gets answers from a model that reasons", async () => {
  const names = ["app.py", "app.burnish.yaml", "tickets.csv"];
  const read = (name) => readFileSync(path.join(__dirname, "../../examples/triage", name), "utf8");
  const user = folderWith(Object.fromEntries(names.map((name) => [name, read(name)])));
  const { url } = await endpointThat(reasoner(1000, () => "billing"));
  const evaluated = await burnish(user, `eval app.burnish.yaml --model gpt-5-mini --base-url ${url} --json`);
  expect(evaluated.json()).toMatchObject({ status: "finished", errors: 0, usage: { calls: 150 } });
});
