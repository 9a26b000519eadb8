import { appendFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { journalIn } from "../../../src/runs/store";
import { bestOf } from "../../../src/runs/view";
import { courseOf, project } from "../../support/project";
import { stopAfter } from "../../support/shell";
import { jsonLines, PROMPT, parcels, parcelsIn, perfect, rule, sorter } from "../../support/sorting-task";

describe("verdicts", () => {
  const data = { train: parcels(30), validation: parcels(30, 100), test: parcels(30, 1000) };
  const onTest = (reply) => (request) =>
    request.role === "task" && parcelsIn(request.text).at(-1) >= 1000 ? reply(request) : sorter(request);

  test("unproven, when the gain does not carry over to the held-out cases", async () => {
    const { view } = await (await project({ answer: onTest(() => "red"), suite: { data } })).optimize();
    expect(view.ended).toMatchObject({ verdict: "unproven", test: { cases: 30, before: 1 / 3, after: 1 / 3 } });
  });

  test("worse, when the winner loses there", async () => {
    const answer = onTest((request) => (request.text.includes("Mind") ? "lost" : perfect(request)));
    const { view } = await (await project({ answer, suite: { data } })).optimize();
    expect(view.ended.verdict).toBe("worse");
    expect(view.ended.test.interval[1]).toBeLessThan(0);
  });

  test("unproven, when nothing is held out", async () => {
    const { view } = await (await project({ suite: { data: { ...data, test: undefined } } })).optimize();
    expect(view.ended.verdict).toBe("unproven");
    expect(view.ended.test).toBeUndefined();
  });

  test("unchanged, with nothing spent on search, when the prompt is perfect", async () => {
    const user = await project({ answer: perfect });
    const { view } = await user.optimize();
    expect(view.ended).toMatchObject({ verdict: "unchanged", test: { before: 1, after: 1 } });
    expect([view.candidates.size, user.endpoint.answered]).toEqual([1, view.candidates.get(0).results.size]);
  });

  test("unchanged, well inside the budget, when nothing helps", async () => {
    const answer = (request) => (request.role === "task" ? "red" : sorter(request));
    const { view } = await (await project({ answer, suite: { budget: { calls: 5000 } } })).optimize();
    expect(view.ended.verdict).toBe("unchanged");
    expect(view.searched.reason).toContain("no gain");
    expect(view.usage.calls).toBeLessThan(700);
  });
});

describe("budgets", () => {
  test("one too small is refused before any call, with the least that would do, and that does", async () => {
    const user = await project({ suite: { budget: { calls: 12 } } });
    const refusal = await user.optimize().catch((error) => error.message);
    const least = Number(/yaml:6: .*least that would do is (\d+) calls/.exec(refusal)[1]);
    user.configure({ budget: { calls: least - 1 } });
    await expect(user.optimize()).rejects.toThrow(`${least} calls`);
    expect(user.endpoint.requests).toEqual([]);

    user.configure({ budget: { calls: least } });
    const { view } = await user.optimize();
    expect(view.ended.status).toBe("finished");
    expect(bestOf(view).id).not.toBe(0);
    expect(view.usage.calls).toBeLessThanOrEqual(least);
  });

  test("the dollars that a refusal asks for are enough", async () => {
    const user = await project({ model: { price: { input: 5, output: 20 } }, suite: { budget: { usd: 0.001 } } });
    const usd = Number(/about \$([\d.]+)\./.exec(await user.optimize().catch((error) => error.message))[1]);
    user.configure({ budget: { usd } });
    const { view } = await user.optimize();
    expect(view.ended.status).toBe("finished");
    expect(view.usage.usd).toBeLessThanOrEqual(usd);
  });

  test("a dollar cap needs a price, and a known model has one", async () => {
    const user = await project({ suite: { budget: { usd: 1 } } });
    await expect(user.evaluate()).rejects.toThrow(/price of "mock" is not known. Add "price:/);
    user.configure({ model: { name: "gpt-5-mini", baseUrl: user.endpoint.url } });
    const { usage } = (await user.evaluate()).view;
    expect(usage.usd).toBeCloseTo((usage.inputTokens * 0.25 + usage.outputTokens * 2) / 1e6, 9);
  });

  test("an evaluation that the cap ends keeps what was paid for, and goes on under a higher one", async () => {
    const user = await project({ suite: { budget: { calls: 25 } } });
    const stopped = await user.evaluate({ cache: false });
    expect(bestOf(stopped.view).results.size).toBe(25);
    user.configure({ budget: { calls: 90 } });
    expect((await user.resume(stopped)).view.ended).toMatchObject({ status: "finished", usage: { calls: 90 } });
    expect(user.endpoint.answered).toBe(90);
  });

  test("a declined estimate costs nothing and leaves nothing", async () => {
    const user = await project();
    expect(await user.optimize({ confirm: async () => false })).toBeUndefined();
    expect(user.endpoint.requests).toEqual([]);
    expect(Object.keys(user.all()).filter((name) => name.startsWith(".burnish"))).toEqual([]);
  });
});

describe("resuming", () => {
  test("a torn last line loses nothing before it", async () => {
    const user = await project({ suite: { concurrency: 1 } });
    const stopped = await user.optimize({ cache: false, ...stopAfter(50) });
    appendFileSync(journalIn(stopped.folder), '{"type":"call","request":"ab');
    const resumed = await user.resume(stopped);
    expect(resumed.view.ended.verdict).toBe("better");
    expect(user.endpoint.answered).toBe(resumed.view.usage.calls);
  });

  test.each([
    ["prompt", (user) => user.write("sort.md", `Please. ${PROMPT}`)],
    ["data", (user) => user.write("cases.jsonl", jsonLines(parcels(91)))],
    ["checks", (user) => user.configure({ checks: ["contains"] })],
  ])("is refused once the %s changed", async (what, change) => {
    const user = await project();
    const stopped = await user.optimize(stopAfter(5));
    change(user);
    await expect(user.resume(stopped)).rejects.toThrow(`The ${what} changed after run`);
  });

  test("is refused once a check of one case changed, in another tool's file", async () => {
    const user = await project();
    const config = (word) => {
      const tests = parcels(20).map(({ parcel }) => ({
        vars: { parcel },
        assert: [{ type: "contains", value: word }],
      }));
      const providers = [{ id: "openai:mock", config: { apiBaseUrl: user.endpoint.url } }];
      user.write("promptfooconfig.json", JSON.stringify({ prompts: [PROMPT], providers, tests }));
    };
    config("red");
    const stopped = await user.optimize({ suite: "promptfooconfig.json", ...stopAfter(5) });
    config("blue");
    await expect(user.resume(stopped)).rejects.toThrow("The checks changed after run");
  });

  test("a case that erred before the stop stays an error, so the run keeps its course", async () => {
    const flaky = (request) =>
      request.role === "task" &&
      parcelsIn(request.text).at(-1) % 10 === 1 &&
      request.text.startsWith("Sort the parcel.\n\nParcel")
        ? { status: 400 }
        : sorter(request);
    const undisturbed = await (await project({ answer: flaky })).optimize();
    const user = await project({ answer: flaky });
    const stopped = await user.optimize(stopAfter(Math.round(undisturbed.view.usage.calls / 2)));
    const failed = new Set(user.endpoint.requests.filter((request) => flaky(request).status).map(({ text }) => text));
    expect(failed.size).toBeGreaterThan(0);
    user.endpoint.answer = (request) => (failed.has(request.text) ? sorter(request) : flaky(request));
    expect(courseOf(await user.resume(stopped))).toEqual(courseOf(undisturbed));
  });

  test("two processes cannot write one run", async () => {
    const user = await project();
    const stopped = await user.optimize(stopAfter(5));
    const [first, second] = await Promise.allSettled([user.resume(stopped), user.resume(stopped)]);
    expect(first.value.view.ended.status).toBe("finished");
    expect(second.reason.message).toContain("still writing this run");
  });
});

test("several parts are optimized together, each in its role", async () => {
  const user = await project({
    files: { "system.md": "You sort parcels.\n" },
    suite: { prompt: { system: "system.md", user: "sort.md" } },
  });
  const { view } = await user.optimize();
  expect(user.endpoint.requests[0].messages.map(({ role }) => role)).toEqual(["system", "user"]);
  const { system, user: template } = bestOf(view).texts;
  expect([rule("green"), rule("blue")].every((each) => (system + template).includes(each))).toBe(true);
  expect([system.includes("{{parcel}}"), template.includes("{{parcel}}")]).toEqual([false, true]);
});

test("the reflector is the task model unless one is named, and does not inherit the task's short replies", async () => {
  const user = await project({ model: { maxTokens: 12 }, oneModel: true });
  await user.optimize();
  const sent = (role) => user.endpoint.requests.find((request) => request.role === role);
  expect(sent("task")).toMatchObject({ max_tokens: 12, temperature: 0 });
  expect(sent("reflector").model).toBe("mock");
  expect(sent("reflector")).not.toHaveProperty("max_tokens");
  expect(sent("reflector").temperature).toBeGreaterThan(0);
});

test("maxExamples: 0 keeps the training cases out of every candidate", async () => {
  const { view } = await (await project({ suite: { maxExamples: 0 } })).optimize();
  expect([...view.candidates.values()].flatMap(({ texts }) => parcelsIn(texts.prompt))).toEqual([]);
  expect(view.candidates.size).toBeGreaterThan(1);
});

test("a journal replays a run with no model, labelled as a replay, and leaves the cache alone", async () => {
  const user = await project();
  const real = await user.optimize({ cache: false });
  const replayed = await user.optimize({ replay: journalIn(real.folder) });
  expect(courseOf(replayed)).toEqual(courseOf(real));
  expect(replayed.view.started.models.task).toBe("mock (replay)");
  expect(user.endpoint.answered).toBe(real.view.usage.calls);
  expect(Object.keys(user.all()).filter((name) => name.includes("cache"))).toEqual([]);
});
