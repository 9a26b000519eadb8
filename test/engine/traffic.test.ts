import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { phaseOf } from "../../src/reports/status";
import { errorsOf, foldAll } from "../../src/runs/view";
import { failure, overlapping } from "../support/endpoint";
import { endpointThat, project } from "../support/project";
import { few, parcelsIn, perfect, reflect, sorter } from "../support/sorting-task";

const pausesOf = ({ events }) => events.filter(({ type }) => type === "pause").map(({ message }) => message);
const never = () => new Promise(() => {});

test("concurrency settles at what an endpoint takes", async () => {
  let busy = 0;
  const answer = async (request) => {
    if (busy >= 3) return failure(429, { code: "rate_limit_exceeded" });
    busy++;
    await sleep(10);
    busy--;
    return perfect(request);
  };
  const user = await project({ answer, suite: { concurrency: 64 } });
  const { view } = await user.evaluate();
  expect([view.ended.score, errorsOf(view)]).toEqual([1, []]);
  // At a fixed width, 61 would be refused, then 58, and so on.
  expect(user.endpoint.requests.length - 90).toBeLessThan(200);
});

test("a model's own concurrency holds for all the roles that share it", async () => {
  const user = await project({ answer: overlapping(2, sorter), model: { concurrency: 2 }, oneModel: true });
  await user.optimize();
  expect(user.endpoint.mostAtOnce).toBe(2);
});

describe("the circuit breaker", () => {
  test.each([
    ["500s", failure(500, "Down")],
    ["a model that is loading", failure(503, { message: "Loading model" })],
  ])("pauses on %s, says so, and goes on with no case lost", async (_, fault) => {
    const user = await project();
    const recovered = () => pausesOf(user).length > 0;
    user.endpoint.answer = (request) => (user.endpoint.answered >= 20 && !recovered() ? fault : perfect(request));
    const { view } = await user.evaluate();

    expect([view.ended.score, view.usage.calls, errorsOf(view)]).toEqual([1, 90, []]);
    expect(pausesOf(user).slice(0, 2)).toEqual([expect.stringContaining("Trying again for"), null]);
    const untilPause = user.events.slice(0, user.events.findIndex(({ type }) => type === "pause") + 1);
    expect(phaseOf(foldAll(undefined, untilPause))).toBe("Paused, waiting for mock");
  });

  test("is not tripped by many cases that always fail", async () => {
    const user = await project({
      answer: (request) => (parcelsIn(request.text)[0] % 8 === 0 ? { status: 500 } : perfect(request)),
    });
    const { view } = await user.evaluate();
    expect([view.ended.status, view.ended.score, errorsOf(view).length]).toEqual(["finished", 1, 12]);
    expect(pausesOf(user)).toEqual([]);
    expect(view.usage.calls).toBe(user.endpoint.answered);
  });

  test("does not outlast Stop, or a cap in minutes", async () => {
    const user = await project({ answer: () => failure(503, "Loading model"), suite: { budget: { minutes: 0.01 } } });
    expect((await user.evaluate()).view.ended.cause.by).toBe("budget");
    user.configure({ budget: "light" });
    const stop = new AbortController();
    const stopped = await user.evaluate({
      signal: stop.signal,
      onEvent: ({ type }) => type === "pause" && stop.abort(),
    });
    expect(stopped.view.ended.cause.by).toBe("user");
  });
});

test("a timeout and Stop each close the connection of a call in flight", async () => {
  const stop = new AbortController();
  let closed = 0;
  const user = await project({ files: few, suite: { concurrency: 1 }, model: { timeoutSeconds: 0.2 } });
  user.endpoint.answer = () => (response) => {
    response.on("close", () => closed++);
    if (closed > 0) stop.abort();
    return never();
  };
  await user.evaluate({ signal: stop.signal });
  await expect.poll(() => closed).toBe(2);
});

test.each([
  ["is out of credit", () => failure(402, "Pay up")],
  ["is down", () => failure(503, "Loading model")],
])("a fallback takes over from a reflector that %s, at its own price", async (_, fault) => {
  const [first, second] = [await endpointThat(fault), await endpointThat(reflect)];
  const fallback = { name: "second", baseUrl: second.url, price: { input: 1, output: 1 } };
  const user = await project({
    suite: { reflector: { name: "first", baseUrl: first.url, outageSeconds: 0.2, fallback } },
  });
  const { view } = await user.optimize();

  expect(view.ended.verdict).toBe("better");
  expect(
    view.notices.filter((notice) => notice.startsWith("second takes over from first as the reflector")),
  ).toHaveLength(1);
  const spent = view.roles.filter(({ role }) => role === "reflector");
  expect(spent).toMatchObject([{ model: "second", calls: second.answered, usd: expect.any(Number) }]);
});

test("too many errors stop the run early, and a resume tries those cases again", async () => {
  const answer = (request) => (parcelsIn(request.text)[0] % 2 ? failure(400, "Not this one") : perfect(request));
  const user = await project({ answer, suite: { maxErrors: 0.1, concurrency: 2 } });
  const stopped = await user.evaluate();
  expect(stopped.view.ended.cause).toEqual({
    by: "errors",
    message: expect.stringMatching(/Over 10% of 90.*Not this one/),
  });
  expect(user.endpoint.requests.length).toBeLessThan(30);

  user.endpoint.answer = perfect;
  const { view } = await user.resume(stopped);
  expect([view.ended.score, errorsOf(view), user.endpoint.answered]).toEqual([1, [], 90]);
});
